import { getSystemErrorMap } from 'node:util';
import { messageOf } from '../../workers/model/errors';

/** The code of an error from the operating system, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Its cause in plain words, such as "no such file or directory". */
export function causeOf(error: unknown): string {
  const errno = (error as NodeJS.ErrnoException | undefined)?.errno ?? 0;
  return getSystemErrorMap().get(errno)?.[1] ?? messageOf(error);
}
