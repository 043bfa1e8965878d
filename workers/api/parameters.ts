import { FerulaError } from '../model/errors';
import { readBody } from './body';
import { parseDurationParameter, parseTimeParameter } from './time-parameters';

const FORM = /^(application\/x-www-form-urlencoded|multipart\/form-data)\b/i;

/** Worded as Prometheus words it, since clients show these messages. */
export function invalidParameter(name: string, cause: string): FerulaError {
  return new FerulaError('input', `invalid parameter "${name}": ${cause}`);
}

export function missingParameter(name: string): never {
  throw invalidParameter(name, 'it is required');
}

/** A request's parameters. The first of a name counts, and an empty one is absent. */
export class Parameters {
  private constructor(private readonly pairs: URLSearchParams) {}

  static ofUrl(request: Request): Parameters {
    return new Parameters(new URL(request.url).searchParams);
  }

  /** The form's come before the URL's. */
  static async ofFormAndUrl(request: Request): Promise<Parameters> {
    const type = request.headers.get('Content-Type') ?? '';
    if (!request.body || !FORM.test(type)) return Parameters.ofUrl(request);
    const body = new Response(await readBody(request), { headers: { 'Content-Type': type } });
    const form = await body.formData().catch(() => {
      throw new FerulaError('input', `The body is not a form of the type ${type}.`);
    });
    const pairs = new URLSearchParams();
    for (const [name, value] of [...form, ...new URL(request.url).searchParams]) {
      pairs.append(name, typeof value === 'string' ? value : await value.text());
    }
    return new Parameters(pairs);
  }

  text(name: string): string | undefined {
    return this.pairs.get(name) || undefined;
  }

  all(name: string): string[] {
    return this.pairs.getAll(name);
  }

  time(name: string): number | undefined {
    return this.read(name, parseTimeParameter, 'timestamp: give Unix seconds or RFC 3339');
  }

  duration(name: string): number | undefined {
    return this.read(name, parseDurationParameter, 'duration: give seconds, or such as 1m30s');
  }

  integer(name: string): number | undefined {
    return this.read(name, (text) => (/^[+-]?\d+$/.test(text) ? +text : undefined), 'integer');
  }

  /** `limit`, where 0 means none. */
  limit(): number | undefined {
    const limit = this.integer('limit') ?? 0;
    if (limit < 0) throw invalidParameter('limit', 'limit must be non-negative');
    return limit || undefined;
  }

  private read(name: string, parse: (text: string) => number | undefined, kind: string) {
    const text = this.text(name);
    if (text === undefined) return undefined;
    const value = parse(text);
    if (value !== undefined) return value;
    throw invalidParameter(name, `cannot parse ${JSON.stringify(text)} to a valid ${kind}`);
  }
}
