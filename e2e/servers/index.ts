export { builtCommand, runFerula, startFerula, type RunningFerula } from './ferula';
export { freePort, run, temporaryFolder, waitFor, type RunningServer } from './process';
export { startPrometheus } from './prometheus';
export { startVictoriaMetrics, type VictoriaMetrics } from './victoria-metrics';
