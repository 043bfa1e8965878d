import { cpus, totalmem } from 'node:os';
import { run } from '../servers';
import { findChromium } from '../support/chromium';
import { raceOverview } from './races/overview';
import { racePage } from './races/page';
import { racePeers } from './races/peers';
import { raceScrapes } from './races/scrapes';
import { raceSnapshot } from './races/snapshot';
import { raceSplit, raceTenfold, raceUntidy } from './races/variations';
import { raceHourOfWrites, raceWrites } from './races/writes';
import { cluster } from './workloads/cluster';
import { fleet } from './workloads/fleet';
import { wide } from './workloads/wide';

const RACES: Record<string, () => Promise<void>> = {
  cluster: () => racePeers(cluster(), { alsoOpenMetrics: true }),
  fleet: () => racePeers(fleet()),
  wide: () => racePeers(wide),
  snapshot: raceSnapshot,
  writes: raceWrites,
  hour: raceHourOfWrites,
  page: racePage,
  overview: raceOverview,
  scrapes: raceScrapes,
  untidy: raceUntidy,
  split: raceSplit,
  tenfold: raceTenfold,
};

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !Object.hasOwn(RACES, name));
if (unknown) {
  console.error(`There is no race named ${unknown}. Choose from ${Object.keys(RACES).join(', ')}.`);
  process.exit(1);
}

console.log(`${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB`);
for (const program of [findChromium(), 'prometheus', 'victoria-metrics']) {
  const { stdout, stderr } = await run(program, ['--version']);
  console.log((stdout + stderr).split('\n')[0] || `${program} does not know its version`);
}
for (const name of asked.length > 0 ? asked : Object.keys(RACES)) {
  console.log(`Running ${name}…`);
  await RACES[name]();
}
