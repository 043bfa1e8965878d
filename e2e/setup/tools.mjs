import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { findProgram, locateChromium, locateFirefox } from './programs.mjs';

/** What the tests need besides npm's packages. `usedBy` matches a test file's name or text. */
const TOOLS = [
  {
    name: 'Chromium or Chrome (on PATH, or named by FERULA_CHROMIUM)',
    find: locateChromium,
    debian: 'chromium',
    usedBy: /\.spec\.ts$|findChromium|launchProfile/,
  },
  { name: 'Firefox', find: locateFirefox, debian: 'firefox-esr', usedBy: /locateFirefox/ },
  {
    name: 'prometheus',
    find: () => findProgram('prometheus'),
    debian: 'prometheus',
    isService: true,
    usedBy: /startPrometheus/,
  },
  {
    // Debian 12 has it in `prometheus`, so it is found by now; later releases package it apart.
    name: 'promtool, which comes with Prometheus',
    find: () => findProgram('promtool'),
    debian: 'promtool',
    usedBy: /startPrometheus|blocksOf|run\('promtool'/,
  },
  { name: 'zip', find: () => findProgram('zip'), debian: 'zip', usedBy: /\bzipped\(|'zip -/ },
  { name: 'zstd', find: () => findProgram('zstd'), debian: 'zstd', usedBy: /zstd -c/ },
  {
    name: 'victoria-metrics',
    find: () => findProgram('victoria-metrics'),
    debian: 'victoria-metrics',
    isService: true,
    usedBy: /startVictoriaMetrics/,
  },
  {
    name: 'alertmanager, with its amtool',
    find: () =>
      findProgram('amtool') &&
      (findProgram('alertmanager') ?? findProgram('prometheus-alertmanager')),
    debian: 'prometheus-alertmanager',
    isService: true,
    usedBy: /startAlertmanager/,
  },
  {
    name: 'pushgateway',
    find: () => findProgram('pushgateway') ?? findProgram('prometheus-pushgateway'),
    debian: 'prometheus-pushgateway',
    isService: true,
    usedBy: /startPushgateway/,
  },
  {
    name: 'openssl',
    find: () => findProgram('openssl'),
    debian: 'openssl',
    usedBy: /run\('openssl'/,
  },
];

/** Runs a program as root, never asking for a password. True when it succeeds. */
function asRoot(...command) {
  const sudo = process.getuid?.() === 0 ? [] : ['sudo', '-n'];
  const [program, ...args] = [...sudo, 'env', 'DEBIAN_FRONTEND=noninteractive', ...command];
  return spawnSync(program, args, { stdio: ['ignore', process.stderr, 'inherit'] }).status === 0;
}

/** Debian starts a server once it is installed. The tests start their own. */
function stopService(name) {
  if (existsSync('/run/systemd/system')) asRoot('systemctl', 'disable', '--now', name);
  else asRoot('invoke-rc.d', name, 'stop');
}

/**
 * Returns the tools that are missing. Installing them changes the machine, so apt runs only under
 * CI, or when `npm test -- --install` asks for it.
 */
export function provideTools() {
  const allowed = process.env.CI === 'true' || process.argv.includes('--install');
  const missing = () => TOOLS.filter((tool) => !tool.find());
  if (allowed && missing().length > 0 && findProgram('apt-get') && asRoot('true')) {
    asRoot('apt-get', 'update', '-qq');
    for (const { find, debian, isService } of TOOLS) {
      if (find()) continue;
      console.error(`Installing ${debian} with apt…`);
      const installed = asRoot('apt-get', 'install', '-qq', '--no-install-recommends', debian);
      if (installed && isService) stopService(debian);
    }
  }
  return missing();
}

export function describeMissing(tools) {
  const packages = tools.map(({ debian }) => debian);
  const needed = packages.filter((name) => name !== 'promtool' || !packages.includes('prometheus'));
  return [
    'The tests need these programs, which are missing:',
    ...tools.map(({ name }) => `  ${name}`),
    'To have them installed with apt: npm test -- --install',
    `Or on Debian: sudo apt-get install --no-install-recommends ${needed.join(' ')}`,
  ].join('\n');
}
