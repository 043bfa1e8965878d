import { describe, expect, it } from 'vitest';
import { fromEnvelope, toEnvelope } from './envelope';

const success = (data: string) => `{"status":"success","data":${data}}`;
const read = (text: string) => fromEnvelope(JSON.parse(text));

describe('the envelope', () => {
  it.each([
    success('{"resultType":"scalar","result":[1.5,"0.0000001"]}'),
    success('{"resultType":"string","result":[2,"hello"]}'),
    success(
      '{"resultType":"vector","result":[{"metric":{"__proto__":"x"},"value":[1700000000.123,"1e-07"]}]}',
    ),
    success(
      '{"resultType":"vector","result":[{"metric":{},"histogram":[1,{"count":"0","sum":"0"}]}]}',
    ),
    success(
      '{"resultType":"matrix","result":[{"metric":{"a":"b"},"values":[[1,"NaN"],[2,"+Inf"],[3,"-0"],[4,"1e+21"]],' +
        '"histograms":[[5,{"count":"3","sum":"4","buckets":[[0,"-Inf","1","3"]]}]]}]}',
    ),
    '{"status":"success","data":{"resultType":"vector","result":[]},"warnings":["w"],"infos":["i"]}',
  ])('reads and writes %s', (text) => {
    expect(JSON.stringify(toEnvelope(read(text)))).toBe(text);
  });

  it('recovers milliseconds by rounding', () => {
    const [series] = read(success('{"resultType":"scalar","result":[1.001,"-Inf"]}')).series;
    expect([...series.times, ...series.values]).toEqual([1001, -Infinity]);
  });

  it.each([
    ['data', 'null'],
    ['resultType', '{"resultType":"streams","result":[]}'],
    ['value', '{"resultType":"vector","result":[{"metric":{},"value":[1,""]}]}'],
    ['timestamp', '{"resultType":"matrix","result":[{"metric":{},"values":[["x","1"]]}]}'],
  ])('names an unreadable %s', (part, data) => {
    expect(() => read(success(data))).toThrow(`unreadable ${part}`);
  });
});
