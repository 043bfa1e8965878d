import { describe, expect, it } from 'vitest';
import { importOne, valuesOf } from '../testing/importing';
import { splitRecord } from './records';

const [T0, T1, T2] = [30, 31, 32].map((minute) => `2022-05-17T08:${minute}:00Z`);

interface Case {
  lines: string[];
  values: Record<string, number[]>;
  badLines?: number;
  delimiter?: string;
}

const CASES: Record<string, Case> = {
  'nvidia-smi': {
    lines: [
      'timestamp, index, fan.speed [%], power.draw [W], memory.free [MiB]',
      '2022/05/17 08:30:00.001, 0, [N/A], 71.5 W, 2048 MiB',
      '2022/05/17 08:30:00.004, 1, [N/A], 9.25 W, 16 MiB',
      '2022/05/17 08:31:00.001, 0, [N/A], 72 W, 2000 MiB',
      '2022/05/17 08:31:00.004, 1, [N/A], 9 W, 16 MiB',
    ],
    values: {
      '{"power.draw [W]", index="0"}': [71.5, 72],
      '{"power.draw [W]", index="1"}': [9.25, 9],
      '{"memory.free [MiB]", index="0"}': [2048, 2000],
      '{"memory.free [MiB]", index="1"}': [16, 16],
    },
  },
  'one reading of nvidia-smi': {
    lines: [
      'timestamp,index,temperature.gpu',
      '2022/05/17 08:30:00.001,0,40',
      '2022/05/17 08:30:00.004,1,50',
    ],
    values: { '{"temperature.gpu", index="0"}': [40], '{"temperature.gpu", index="1"}': [50] },
  },
  'nvidia-smi without the cards’ numbers': {
    lines: [
      'timestamp, name, utilization.gpu [%]',
      '2022/05/17 08:30:00.001, T4, 90 %',
      '2022/05/17 08:30:00.004, T4, 1 %',
      '2022/05/17 08:30:01.006, T4, 95 %',
      '2022/05/17 08:30:01.020, T4, 2 %',
    ],
    values: {
      '{"utilization.gpu [%]", index="0", name="T4"}': [90, 95],
      '{"utilization.gpu [%]", index="1", name="T4"}': [1, 2],
    },
  },
  'one card of nvidia-smi, with a pause': {
    lines: [
      'timestamp, temperature.gpu',
      ...['00.001', '01.002', '09.003', '10.004', '11.005'].map(
        (time, i) => `2022/05/17 08:30:${time}, ${40 + i}`,
      ),
    ],
    values: { '{"temperature.gpu"}': [40, 41, 42, 43, 44] },
  },
  'status codes': {
    lines: ['time,responseCode,hits', `${T0},200,7`, `${T0},404.0,1`, `${T1},200,8`],
    values: { 'hits{responseCode="200"}': [7, 8], 'hits{responseCode="404"}': [1] },
  },
  'a counter of rows, and amounts with the names of things': {
    lines: ['id,time,status,cpu', `1,${T0},1,40`, `2,${T1},1,40`],
    values: { id: [1, 2], status: [1, 1], cpu: [40, 40] },
  },
  'cards and their load': {
    lines: [
      'time,cpu,gpu,heat',
      `${T0},11,0,50`,
      `${T0},12,1,60`,
      `${T1},13,0,51`,
      `${T1},11,1,61`,
    ],
    values: {
      'cpu{gpu="0"}': [11, 13],
      'cpu{gpu="1"}': [12, 11],
      'heat{gpu="0"}': [50, 51],
      'heat{gpu="1"}': [60, 61],
    },
  },
  'docker stats': {
    lines: [
      'time,Name,MemUsage,BlockIO',
      `${T0},\x1b[2J\x1b[Hdb,1.5MiB / 1GiB,1.1kB / 0B`,
      `${T1},db,-- / --,3GB / 12.3MB`,
    ],
    values: {
      'MemUsage{Name="db"}': [1572864],
      'MemUsage_2{Name="db"}': [2 ** 30],
      'BlockIO{Name="db"}': [1100, 3e9],
      'BlockIO_2{Name="db"}': [0, 12.3e6],
    },
  },
  'amounts among names': {
    lines: [
      'time,size,net,wait,wait_ms',
      `${T0},4xlarge,4G,250ms,250ms`,
      `${T1},4xlarge,4G,40ms,2s`,
    ],
    values: {
      'wait{net="4G", size="4xlarge"}': [0.25, 0.04],
      'wait_ms{net="4G", size="4xlarge"}': [250, 2000],
    },
  },
  'names that look like amounts': {
    lines: ['time,band,users', `${T0},2.4GHz,3`, `${T0},5GHz,9`, `${T1},2.4GHz,4`, `${T1},5GHz,8`],
    values: { 'users{band="2.4GHz"}': [3, 4], 'users{band="5GHz"}': [9, 8] },
  },
  'sizes of models and lengths of windows': {
    lines: [
      'time,family,size,rollingWindow,keep,rx,period,score',
      `${T0},fir,7B,1h,5m,64B,20.5ms,1`,
      `${T0},oak,70B,1h,24h,0B,20.1ms,2`,
      `${T1},fir,7B,1h,5m,64B,19.5ms,3`,
      `${T1},oak,70B,1h,24h,0B,20ms,4`,
      `${T2},oak,70B,1h,24h,0B,21ms,5`,
    ],
    values: {
      'score{family="fir", keep="5m", rollingWindow="1h", size="7B"}': [1, 3],
      'score{family="oak", keep="24h", rollingWindow="1h", size="70B"}': [2, 4, 5],
      'rx{family="fir", keep="5m", rollingWindow="1h", size="7B"}': [64, 64],
      'rx{family="oak", keep="24h", rollingWindow="1h", size="70B"}': [0, 0, 0],
      'period{family="fir", keep="5m", rollingWindow="1h", size="7B"}': [0.0205, 0.0195],
      'period{family="oak", keep="24h", rollingWindow="1h", size="70B"}': [0.0201, 0.02, 0.021],
    },
  },
  'one run for each model': {
    lines: ['time,model,size,score', `${T0},7B,512B,1`, `${T1},13B,2kB,2`],
    values: {
      'score{model="7B"}': [1],
      'score{model="13B"}': [2],
      'size{model="7B"}': [512],
      'size{model="13B"}': [2000],
    },
  },
  'amounts in shorthand': {
    lines: [
      'time,net,CPU(cores),disk_used,took',
      `${T0},5G,250m,800M,850ms`,
      `${T1},5G,2,1.5G,1h1m30.5s`,
    ],
    values: {
      '{"CPU(cores)", net="5G"}': [0.25, 2],
      'disk_used{net="5G"}': [800 * 2 ** 20, 1.5 * 2 ** 30],
      'took{net="5G"}': [0.85, 3690.5],
    },
  },
  'settings that look like shorthand': {
    lines: ['time,memory,score', `${T0},8G,1`, `${T0},16G,2`],
    values: { 'score{memory="8G"}': [1], 'score{memory="16G"}': [2] },
  },
  'numbered things in other spellings': {
    lines: ['time,deviceId,HTTP Status,hits', `${T0},1,200,5`, `${T0},1,500,6`, `${T1},2,200,7`],
    values: {
      'hits{"HTTP Status"="200", deviceId="1"}': [5],
      'hits{"HTTP Status"="500", deviceId="1"}': [6],
      'hits{"HTTP Status"="200", deviceId="2"}': [7],
    },
  },
  'Telegraf, with rows of one width': {
    lines: [
      'timestamp,measurement,cpu,host,idle',
      '1652776200,cpu,cpu0,pi,70',
      '1652776200,swap,pi,9,8',
    ],
    values: { 'idle{cpu="cpu0", host="pi", measurement="cpu"}': [70] },
    badLines: 1,
  },
  "sadf's two columns of one name": {
    delimiter: ';',
    lines: [
      '# hostname;interval;timestamp;call/s;retrans/s',
      'pi;60;2022-05-17 08:30:00 UTC;1;2',
      '# hostname;interval;timestamp;estres/s;retrans/s',
      'pi;60;2022-05-17 08:30:00 UTC;3;4',
    ],
    values: {
      '{"call/s", hostname="pi"}': [1],
      '{"retrans/s", hostname="pi"}': [2],
      '{"estres/s", hostname="pi"}': [3],
      '{"retrseg/s", hostname="pi"}': [4],
      'interval{hostname="pi"}': [60],
    },
  },
  "Grafana's units": {
    lines: [
      'Time,free,disk,age_min,calls,rows,power,temp,up',
      `${T0},3 KiB,4 MiB,45 µs,980 req/s,12 K,2 kW,290 K,3 days`,
      `${T1},0 B,5 MiB,1.5 hours,1.1K req/s,1.25 Mil,3 kW,291 K,4 days`,
    ],
    values: {
      free: [3072, 0],
      disk: [4 * 2 ** 20, 5 * 2 ** 20],
      age_min: [45e-6, 5400],
      calls: [980, 1100],
      rows: [12_000, 1_250_000],
      power: [2, 3],
      temp: [290, 291],
      up: [3, 4],
    },
  },
  'Home Assistant': {
    lines: [
      'entity_id,state,last_changed',
      ...[1, 2, 3, 4, 5].map((i) => `sensor.dawn_${i},2022-05-18T03:00:00+00:00,${T0}`),
      `lock.door,locked,${T0}`,
      `sensor.apt,2 updates,${T1}`,
      `light.desk,off,${T0}`,
      `light.desk,on,${T1}`,
      `sensor.attic,31.5,${T0}`,
    ],
    values: { 'state{entity_id="light.desk"}': [0, 1], 'state{entity_id="sensor.attic"}': [31.5] },
  },
  Telegraf: {
    lines: [
      'timestamp,measurement,host,path,free',
      '1652776200,disk,pi,/,70',
      '1652776200,kernel,pi,9,8,7',
      '1652776200,mem,pi,1,2',
      '1652776260,disk,pi,/,69',
    ],
    values: { 'free{host="pi", measurement="disk", path="/"}': [70, 69] },
    badLines: 2,
  },
  'a table that only starts as Telegraf does': {
    lines: [
      'timestamp,measurement,value,unit',
      `${T0},heat,21,C`,
      `${T0},door,open,`,
      `${T0},pets,2,`,
    ],
    values: { 'value{measurement="heat", unit="C"}': [21], 'value{measurement="pets"}': [2] },
  },
  "VictoriaMetrics' CSV": {
    lines: [
      'port,__timestamp__:unix_s,__value__,tls,__name__',
      '80,1652776200,3,false,open',
      '443,1652776200,5,null,open',
    ],
    values: { 'open{port="80", tls="false"}': [3], 'open{port="443"}': [5] },
  },
  k6: {
    lines: ['metric_name,timestamp,metric_value,status', `checks,${T0},1,204`, `vus,${T0},50,`],
    values: { 'checks{status="204"}': [1], vus: [50] },
  },
  'influx write': {
    lines: [
      '#constant measurement,oven',
      'table|tag|0,lit|boolean:y:n,heat|double,note|ignored,at|dateTime:number',
      '4,y,210.5,1,1652776200',
      ',n,20,2,1652776200',
    ],
    values: {
      'oven_lit{table="4"}': [1],
      'oven_heat{table="4"}': [210.5],
      'oven_lit{table="0"}': [0],
      'oven_heat{table="0"}': [20],
    },
  },
  'several Flux results': {
    lines: [
      ',result,table,_time,_value,_field,_measurement',
      `,_result,0,${T0},4,heat,oven`,
      `,peak,0,${T0},6,heat,oven`,
      `,other,0,${T0},1,open,door`,
    ],
    values: { 'oven_heat{result="_result"}': [4], 'oven_heat{result="peak"}': [6], door_open: [1] },
  },
  'tables that come back': {
    lines: [
      'name,time,a',
      `x,${T0},1`,
      'name,tags,time,b,a',
      `y,rack=1,${T0},north,2`,
      'name,time,a',
      `x,${T1},3`,
    ],
    values: { 'a{name="x"}': [1, 3], 'a{b="north", name="y", rack="1"}': [2] },
  },
  sadf: {
    delimiter: ';',
    lines: [
      'pi;-1;2022-05-17 08:29:00 UTC;LINUX-RESTART (1 CPU)',
      '# hostname;interval;timestamp;CPU;%idle',
      'pi;60;2022-05-17 08:30:00 UTC;-1;97,50',
      'pi;-1;2022-05-17 08:30:10 UTC;COM upgrade',
      '# hostname;interval;timestamp;INTR;CPU*',
      'pi;60;2022-05-17 08:30:00 UTC;9;4,00;4,00',
    ],
    values: {
      '{"%idle", CPU="-1", hostname="pi"}': [97.5],
      'interval{CPU="-1", hostname="pi"}': [60],
      '{"intr/s", CPU="-1", INTR="9", hostname="pi"}': [4],
      '{"intr/s", CPU="0", INTR="9", hostname="pi"}': [4],
      'interval{CPU="-1", INTR="9", hostname="pi"}': [60],
      'interval{CPU="0", INTR="9", hostname="pi"}': [60],
    },
  },
  'no header': {
    lines: ['attic,2022-05-17,08:30:00,21.5', 'attic,2022-05-17,08:31:00,22'],
    values: { 'column_4{column_1="attic"}': [21.5, 22] },
  },
};

/** With semicolons and decimal commas, every row as wide as the widest, in UTF-16 with CRLF. */
function asSpreadsheet({ lines, delimiter = ',' }: Case): Uint8Array {
  const rows = lines.map((line) => splitRecord(line, delimiter) ?? []);
  const width = Math.max(...rows.map((row) => row.length));
  const spell = (cell = '') => cell.replace(/^(\d+)\.(\d+)( |$)/, '$1,$2$3');
  const saved = rows.map((row) => Array.from({ length: width }, (_, i) => spell(row[i])).join(';'));
  return Buffer.from(`\ufeff${saved.join('\r\n')}\r\n`, 'utf16le');
}

describe.each(Object.entries(CASES))('%s', (_, given) => {
  it.each([
    ['as written', given.lines.join('\n')],
    ['as a spreadsheet saves it', asSpreadsheet(given)],
  ])('%s', async (_, content) => {
    const { samples, file, report } = await importOne(content);
    expect(valuesOf(samples)).toEqual(given.values);
    expect([file.badLineCount, report.overwritten]).toEqual([given.badLines ?? 0, 0]);
  });
});

describe.each([
  [
    'sadf',
    [
      '# hostname,interval,timestamp,CPU,%idle',
      'pi,60,2022-05-17 08:30:00 UTC,0,97',
      'pi,-1,2022-05-17 08:30:10 UTC,LINUX-RESTART (2 CPU)',
      '# hostname,interval,timestamp,CPU,MHz',
      'pi,60,2022-05-17 08:31:00 UTC,0,600',
    ],
  ],
  [
    'dstat',
    [
      'Host:,pi,,,,User:,ops',
      'Cmdline:,dstat -tl,,,,Date:,17 May 2022 10:30:00 CEST',
      'system,load avg',
      'time,1m,5m',
      '17-05 10:30:00,1,2',
    ],
  ],
  [
    'Telegraf',
    [
      'timestamp,measurement,host,path,free,used',
      '1652776200,disk,pi,/,70,30',
      '1652776200,kernel,pi,9,8,7',
      '1652776200,mem,pi,1',
    ],
  ],
  [
    'Flux',
    ['low', 'high'].flatMap((result, i) => [
      '#datatype,string,long,dateTime:RFC3339,double,string,string',
      `#default,${result}`,
      ',result,table,_time,_value,_field,_measurement',
      `,,0,${T0},${i},heat,oven`,
    ]),
  ],
  ['pivoted Flux', [',result,table,_time,_measurement,heat', `,_result,0,${T0},oven,4`]],
])('the columns of %s', (_, lines) => {
  const rows = lines.map((line) => line.split(','));
  const width = Math.max(...rows.map((row) => row.length));
  const importAs = async (from: (column: number) => number) => {
    const moved = rows.map((row) => Array.from({ length: width }, (_, i) => row[from(i)]).join());
    return importOne(moved.join('\n'));
  };

  it.each([
    ['reversed', (i: number) => width - 1 - i],
    ['rotated', (i: number) => (i + 2) % width],
  ])('give the same samples when %s', async (_, from) => {
    const [written, moved] = [await importOne(lines.join('\n')), await importAs(from)];
    expect(moved.samples).toEqual(written.samples);
    expect(moved.file.badLineCount).toBe(written.file.badLineCount);
  });
});

describe('dstat', () => {
  const run = (date: string, ...rows: string[]) => [
    '"Host:","pi",,,,"User:","ops"',
    `"Cmdline:","dstat -tl --output l.csv",,,,"Date:","${date}"`,
    '"system","load avg"',
    ...rows,
  ];
  const text = [
    '"Dstat 0.8.0 CSV output"',
    ...run('31 Dec 2021 23:59:58 CET', '"time","1m"', '31-12 23:59:59,1', '01-01 00:00:00,2'),
    '',
    ...run('02 Mar 2024 10:00:00 -03', '"time","1m"', '02-03 10:00:00,3'),
  ].join('\n');

  it('takes the year and zone of each run, and follows New Year', async () => {
    const times = ['2021-12-31T22:59:59Z', '2021-12-31T23:00:00Z', '2024-03-02T13:00:00Z'];
    expect((await importOne(text)).samples).toEqual(
      times.map((time, i) => `{"1m"} ${i + 1} @${Date.parse(time)}`),
    );
  });

  it('names the flag that adds times', async () => {
    const untimed = run('02 Mar 2024 10:00:00 UTC', '"1m","5m"', '1,2').join('\n');
    await expect(importOne(untimed)).rejects.toThrow('with -t');
  });
});

describe('what shows only after the first ten thousand rows', () => {
  const rows = (row: string) =>
    Array.from({ length: 12_000 }, (_, i) => `${1652776200 + i},${row}`).join('\n');

  it('a status that shares its time with another', async () => {
    const { samples } = await importOne(`time,status,hits\n${rows('200,5')}\n1652776300,500,1`);
    expect(Object.keys(valuesOf(samples))).toEqual(['hits{status="200"}', 'hits{status="500"}']);
  });

  it('another table', async () => {
    const { samples } = await importOne(`time,a\n${rows('5')}\ntime,site,b\n1652776200,x,1`);
    expect([samples.length, samples.at(-1)]).toEqual([12_001, 'b{site="x"} 1 @1652776200000']);
  });

  it('a count that is shortened', async () => {
    const { samples } = await importOne(`time,a\n${rows('5')}\n1752776200,1.5 K`);
    expect(samples.at(-1)).toBe('a 1500 @1752776200000');
  });
});

it('reads a table up to the limit of its width, and names the limit past it', async () => {
  const table = (width: number) => {
    const columns = Array.from({ length: width - 1 }, (_, i) => i);
    const header = columns.map((i) => `"up{pod=""web-${i}"", zone=""b""}"`);
    return `Time,${header.join()}\n${T0},${columns.join()}\n${T1},${columns.join()}\n`;
  };
  expect((await importOne(table(10_000))).report.samples).toBe(19_998);
  await expect(importOne(table(10_001))).rejects.toThrow('limit of 10,000');
});
