import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test, vi } from 'vitest';
import { ask, temporaryFile, valuesOf } from '../cli/client';
import {
  run,
  serveExporter,
  startFerula,
  startPrometheus,
  startPushgateway,
  temporaryFolder,
} from '../servers';

const TEXT = { 'content-type': 'text/plain; version=0.0.4' };
const PATIENTLY = { timeout: 40_000, interval: 250 };

async function started<T extends { stop(): unknown }>(starting: Promise<T>): Promise<T> {
  const server = await starting;
  onTestFinished(async () => void (await server.stop()));
  return server;
}

/** Every series that is alive, with its value unless that depends on the moment. */
async function alive(url: string): Promise<string[]> {
  const { body } = await ask(`${url}/api/v1/query`, { query: '{__name__=~".+"}' });
  const spell = ({ metric, value }) =>
    `${JSON.stringify(Object.entries(metric).sort())} ${metric.__name__ === 'scrape_duration_seconds' ? '' : value[1]}`;
  return body.data.result.map(spell).sort();
}

test('one configuration gives Ferula and Prometheus the same series, also as some vanish', async () => {
  let passing = 'passing 1\n';
  let bound = '1.0';
  const exporter = await started(
    serveExporter(({ url, headers }, response) => {
      if (url.startsWith('/broken'))
        return void response.writeHead(200, TEXT).end('fine 1\nnot fine\n');
      if (url.startsWith('/om')) {
        const head = {
          'content-type': 'application/openmetrics-text; version=1.0.0',
          'content-encoding': 'gzip',
        };
        const body =
          '# TYPE c counter\nc_total 3 # {trace="a"} 1\nc_created 17\n# TYPE i info\ni_info{v="1"} 1\n# EOF\n';
        return void response.writeHead(200, head).end(gzipSync(body));
      }
      response.writeHead(200, TEXT)
        .end(`${passing}asked{url="${url}",as="${headers.authorization}"} 1
clash{job="own",exported_job="older",zone="",instance="self"} 2
twice 1
twice 2
noise_total{k="a"} 1
renamed{tmp_colour="red"} NaN
# HELP wait Waiting.
# TYPE wait histogram
wait_bucket{le="${bound}"} 1
wait_bucket{le="+Inf"} 2
`);
    }),
  );
  const gateway = await started(startPushgateway());
  await fetch(`${gateway.url}/metrics/job/backup/disk/a`, {
    method: 'PUT',
    body: 'backup_bytes 42\n',
  });

  const listed = join(temporaryFolder(), 'targets.json');
  const list = (...zones: string[]) => {
    writeFileSync(
      `${listed}.new`,
      JSON.stringify(zones.map((zone) => ({ targets: [exporter.address], labels: { zone } }))),
    );
    renameSync(`${listed}.new`, listed);
  };
  list('east', 'west', 'lab');
  const config = `
global: { scrape_interval: 1s }
scrape_configs:
  - job_name: app
    params: { module: [a, b] }
    basic_auth: { username: me, password: open }
    file_sd_configs: [{ files: [${listed}] }]
    relabel_configs:
      - { source_labels: [zone], regex: lab, action: drop }
      - { source_labels: [zone], target_label: __param_module }
      - { source_labels: [zone, __meta_filepath], regex: '(.).*/(?P<file>.*)', target_label: from, replacement: '$1-\${file}' }
      - { source_labels: [zone], target_label: shard, action: hashmod, modulus: 97 }
    metric_relabel_configs:
      - { source_labels: [__name__], regex: noise_.*, action: drop }
      - { regex: tmp_(.*), action: labelmap }
      - { regex: tmp_.*, action: labeldrop }
  - { job_name: om, metrics_path: /om, static_configs: [{ targets: ['${exporter.address}'] }] }
  - { job_name: full, sample_limit: 2, metrics_path: /om, static_configs: [{ targets: ['${exporter.address}'] }],
      metric_relabel_configs: [] }
  - { job_name: broken, metrics_path: /broken, static_configs: [{ targets: ['${exporter.address}'] }] }
  - job_name: gateway
    honor_labels: true
    static_configs: [{ targets: ['${new URL(gateway.url).host}'] }]
    metric_relabel_configs: [{ source_labels: [__name__], regex: backup_.*|push_time_seconds, action: keep }]
`;
  const prometheus = await started(
    startPrometheus({ config, flags: ['--scrape.discovery-reload-interval=200ms'] }),
  );
  // Only Prometheus 3 respells bounds.
  if ((await ask(`${prometheus.url}/api/v1/status/buildinfo`)).body.data.version[0] === '3')
    bound = '1';
  const ferula = await started(
    startFerula(['serve', '--scrape', temporaryFile('prometheus.yml', config)]),
  );

  // How far a failed scrape counted, and what the Pushgateway says of itself, differ from run to run.
  const steady = (lines: string[]) =>
    lines.filter((line) => !/"scrape_s.*"(gateway|broken|full)"/.test(line));
  async function expectSame(targets: number, isPassing: boolean) {
    const count = async (query: string) => (await valuesOf(prometheus.url, query)).length;
    await expect
      .poll(async () => [await count('up'), (await count('passing')) > 0], PATIENTLY)
      .toEqual([targets, isPassing]);
    await vi.waitFor(
      async () =>
        expect(steady(await alive(ferula.url))).toEqual(steady(await alive(prometheus.url))),
      PATIENTLY,
    );
  }
  await expectSame(6, true);
  expect(await valuesOf(ferula.url, 'backup_bytes{job="backup",disk="a",instance=""}')).toEqual([
    42,
  ]);
  expect((await ask(`${ferula.url}/api/v1/metadata`)).body.data.wait).toEqual([
    { type: 'histogram', help: 'Waiting.', unit: '' },
  ]);
  const [ours, theirs] = await Promise.all(
    [ferula, prometheus].map(async ({ url }) => {
      const { activeTargets, droppedTargets } = (await ask(`${url}/api/v1/targets`)).body.data;
      const shown = activeTargets.map(({ scrapePool, scrapeUrl, health, scrapeTimeout, labels }) =>
        [scrapePool, scrapeUrl, health, scrapeTimeout, Object.entries(labels).sort()].join(),
      );
      return [shown.sort(), droppedTargets.length];
    }),
  );
  expect(ours).toEqual(theirs);

  passing = '';
  list('east');
  await expectSame(5, false);
}, 150_000);

test('TLS and secrets from files are used and never shown, and a redirect may not leave the target', async () => {
  const folder = temporaryFolder();
  const [key, cert] = ['key.pem', 'cert.pem'].map((name) => join(folder, name));
  const subject = ['-subj', '/CN=exporter', '-addext', 'subjectAltName=DNS:exporter'];
  await run('openssl', [
    'req',
    '-x509',
    '-newkey',
    'ed25519',
    '-nodes',
    '-keyout',
    key,
    '-out',
    cert,
    ...subject,
  ]);
  let strayed = 0;
  const other = await started(serveExporter((_, response) => void response.end(String(strayed++))));
  const tls = {
    key: readFileSync(key),
    cert: readFileSync(cert),
    ca: readFileSync(cert),
    requestCert: true,
  };
  const { address } = await started(
    serveExporter(({ url, headers }, response) => {
      const location = { '/moved': '/metrics', '/away': `http://${other.address}/` }[url];
      if (location) response.writeHead(302, { location }).end();
      else
        response.writeHead(headers.authorization === 'Bearer hush' ? 200 : 401, TEXT).end('a 1\n');
    }, createServer(tls)),
  );
  writeFileSync(join(folder, 'token'), 'hush\n');
  const job = (name: string, trust = 'ca_file: cert.pem, server_name: exporter') => `
  - { job_name: ${name}, scheme: https, metrics_path: /${name}, authorization: { credentials_file: token },
      tls_config: { cert_file: cert.pem, key_file: key.pem, ${trust} }, static_configs: [{ targets: ['${address}'] }] }`;
  const jobs = [
    job('moved'),
    job('away'),
    job('untrusted', ''),
    job('anyhow', 'insecure_skip_verify: true'),
  ];
  writeFileSync(join(folder, 'p.yml'), `rule_files: []\nscrape_configs:${jobs.join('')}`);
  const ferula = await started(startFerula(['serve', '--scrape', join(folder, 'p.yml')]));

  const targets = async () => (await ask(`${ferula.url}/api/v1/targets`)).body.data.activeTargets;
  await expect
    .poll(targets, PATIENTLY)
    .toMatchObject([
      { health: 'up' },
      { lastError: expect.stringContaining('which was not named') },
      { lastError: expect.stringContaining('certificate is refused') },
      { health: 'up' },
    ]);
  expect(strayed).toBe(0);
  expect(ferula.log()).toContain('p.yml:1: "rule_files" is not supported');
  expect(JSON.stringify(await targets()) + ferula.log()).not.toContain('hush');
});

test('--retention drops old scrapes, and nothing that was imported', async () => {
  const { address } = await started(serveExporter((_, response) => void response.end('a 1\n')));
  const options = ['--scrape', address, '--scrape-interval', '200ms', '--retention', '1s'];
  const old = temporaryFile('old.lp', 'a value=7 1700000000');
  const { url } = await started(
    startFerula(['serve', '--data', temporaryFolder(), old, ...options]),
  );
  const began = Date.now() / 1000;
  const earlyScrapes = () => valuesOf(url, 'count_over_time(a[1m])', began + 1);
  await expect.poll(earlyScrapes, PATIENTLY).toHaveLength(1);
  await expect.poll(earlyScrapes, PATIENTLY).toHaveLength(0);
  expect(await valuesOf(url, 'a')).toEqual([1]);
  expect(await valuesOf(url, 'a', 1_700_000_000)).toEqual([7]);
});
