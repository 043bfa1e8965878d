import type { Engine } from '../engine/engine';
import type { Labels } from '../model/labels';
import type { TargetStatus } from '../model/scrape';
import type { LocalRef } from '../model/source';
import type { Task } from '../model/task';
import type { Parameters } from './parameters';
import type { ApiVersion } from './versions';

/** What a server is scraping, and the discovered labels of what relabelling dropped. */
export type ListTargets = () => { active: TargetStatus[]; dropped: Labels[] };

/** One request, with all that a route needs to answer it. */
export interface Call {
  engine: Engine;
  version: ApiVersion;
  readOnly: boolean;
  targets?: ListTargets;
  request: Request;
  parameters: Parameters;
  /** The named parts of the route's path. */
  path: Record<string, string>;
  /** The database that the request names. */
  source: LocalRef;
  /** Aborted when the client hangs up. */
  task: Task;
}

export interface Route {
  methods: readonly ('GET' | 'POST' | 'PUT' | 'DELETE')[];
  paths: readonly string[];
  /** It changes data, so a read-only server refuses it. */
  writes?: true;
  /** The body is data and never a form, whatever its type says: curl calls everything a form. */
  rawBody?: true;
  answer(call: Call): Promise<Response> | Response;
}

export const GET_OR_POST = ['GET', 'POST'] as const;
