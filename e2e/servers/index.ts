export { startAlertmanager } from './alertmanager';
export { runFerula, startFerula } from './ferula';
export { run, temporaryFolder, waitFor, type RunningServer } from './process';
export { hasPrometheus, startPrometheus } from './prometheus';
export { startVictoriaMetrics, type VictoriaMetrics } from './victoria-metrics';
export { serveExporter, startPushgateway } from './exporters';
