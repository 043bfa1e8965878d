// What the page may import from this folder.
export { eraseIndexedDb } from './indexed-db';
