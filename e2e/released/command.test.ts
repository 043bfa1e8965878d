import { cpSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { ask, serve, valuesOf, write } from '../cli/client';
import { runFerula, temporaryFolder } from '../servers';
import { EVERY_SAMPLE, recorded, RELEASED, START } from './released';

const serveShop = () => serve(temporaryFolder(), `${RELEASED}shop.lp`, `${RELEASED}shop.om`);

describe('what format 1 stored opens whole, takes a write and opens again', () => {
  async function check(folder: string, ...files: string[]) {
    const first = await serve(folder, ...files);
    expect((await write(first.url, 'later value=1 1000')).status).toBe(204);
    await first.kill();
    const { url } = await serve(folder);
    for (const [db, series] of Object.entries(recorded('stored.json').folder)) {
      const query = { db, query: EVERY_SAMPLE, time: START + 3600 };
      expect((await ask(`${url}/api/v1/query`, query)).body.data.result).toEqual(series);
    }
    expect((await ask(`${url}/api/v1/metadata`)).body.data.orders[0].help).toBe('Orders taken.');
    expect(await valuesOf(url, 'later', 1000)).toEqual([1]);
  }

  test('a data folder', () => {
    const folder = temporaryFolder();
    cpSync(`${RELEASED}folder`, folder, { recursive: true });
    return check(folder);
  });

  test('a full and an incremental backup', () =>
    check(temporaryFolder(), `${RELEASED}full.ferula`, `${RELEASED}incremental.ferula`));
});

test('the released command lines answer as they did', async () => {
  const { url } = await serveShop();
  for (const { line, ...answer } of recorded('commands.json').lines) {
    const args = line.replace('URL', url).split(' ');
    expect(await runFerula(args, { cwd: RELEASED }), line).toMatchObject(answer);
  }
});

test('the released flags are all still there', async () => {
  for (const [command, flags] of Object.entries(recorded('commands.json').flags)) {
    const { stdout } = await runFerula([command, '--help'].filter(Boolean));
    expect(stdout.match(/--[a-z-]+/g), command).toEqual(expect.arrayContaining(flags));
  }
});

test('the released routes answer as they did', async () => {
  const { url } = await serveShop();
  for (const { method, path, body, status, answer } of recorded('routes.json')) {
    const response = await fetch(url + path, { method, body });
    expect(response.status, path).toBe(status);
    if (answer) expect(await response.json(), path).toMatchObject(answer);
  }
});
