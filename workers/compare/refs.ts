import type { SourceRef } from '../model/source';
import { dialectOf } from '../promql/dialect';
import { sourceName } from '../remote/address';
import { describeProduct, serverDialect } from '../remote/products';
import type { Both } from './comparison';

/** A local side that names no dialect takes that of the server it is held against. */
export function withDialects({ left, right }: Both<SourceRef>): Both<SourceRef> {
  const follow = (own: SourceRef, other: SourceRef): SourceRef =>
    own.kind === 'local' && other.kind === 'remote'
      ? { ...own, dialect: own.dialect ?? serverDialect(other.server) }
      : own;
  return { left: follow(left, right), right: follow(right, left) };
}

/** Names that tell the sides apart, also when they are one database in two dialects. */
export function sideNames({ left, right }: Both<SourceRef>): Both<string> {
  const names = { left: sourceName(left), right: sourceName(right) };
  return names.left === names.right
    ? { left: `${names.left} (left)`, right: `${names.right} (right)` }
    : names;
}

export function aboutSides(refs: Both<SourceRef>): Both<string> {
  const { left, right } = withDialects(refs);
  const about = (ref: SourceRef) =>
    ref.kind === 'local'
      ? `local, evaluated as Prometheus ${dialectOf(ref.dialect).version}`
      : describeProduct(ref.server);
  return { left: about(left), right: about(right) };
}
