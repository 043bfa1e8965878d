import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { findProgram } from '../setup/programs.mjs';
import { answersAt, freePort, startServer, temporaryFolder, type RunningServer } from './process';

/** A real Alertmanager without clustering. Give it only receivers on loopback. */
export async function startAlertmanager(config: string): Promise<RunningServer> {
  const folder = temporaryFolder();
  const configFile = join(folder, 'alertmanager.yml');
  await writeFile(configFile, config);
  const address = `127.0.0.1:${await freePort()}`;
  const args = [
    `--config.file=${configFile}`,
    `--web.listen-address=${address}`,
    `--storage.path=${folder}`,
    '--cluster.listen-address=',
  ];
  const program = findProgram('alertmanager') ?? 'prometheus-alertmanager';
  return startServer(program, args, { folder, ready: answersAt(`http://${address}`, '/-/ready') });
}
