// What the page may import from this folder. It loads with the page, so keep it light.
export { DIALECT_VERSIONS, LATEST_VERSION, isDialect } from './dialect';
