// What the page may import from this folder. It loads with the page, so keep it light.
export { mayHoldAlertmanager, recognizeDocument } from './open/documents';
