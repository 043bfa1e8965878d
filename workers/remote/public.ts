// What the page may import from this folder. It loads with the page, so keep it light.
export {
  commandForWriting,
  forwardCommand,
  forwardedUrl,
  parseServerUrl,
  serverId,
  serverName,
  sourceName,
} from './address';
export { identityHeaders } from './credentials';
export { describeProduct, serverDialect, traitsOf } from './products';
export type { Loss } from './transfer/verify';
export type { PushReport } from './transfer/push';
export {
  defaultWriteUrl,
  pushFormatsOf,
  readWriteUrl,
  type PushFormat,
} from './transfer/write-url';
