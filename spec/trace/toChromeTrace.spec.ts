import { timer, virtualTime } from 'sendrx';
import { type Recording, recorder, toChromeTrace, trace } from 'sendrx/trace';
import { filledWith, ODD_TEXTS, ticks, truncated } from './recordings.js';

type Entry = {
  ph: string;
  name: string;
  tid: number;
  ts: number;
  dur: number;
  args: Record<string, unknown>;
};

function read(recording: Recording) {
  const file = JSON.parse(toChromeTrace(recording));
  const entries: Entry[] = file.traceEvents;
  const tracks = new Map(
    entries.filter(({ name }) => name === 'thread_name').map(({ tid, args }) => [tid, args.name]),
  );
  const all = (ph: string) =>
    entries.filter((entry) => entry.ph === ph).map((entry) => ({ ...entry, track: tracks.get(entry.tid) }));
  return { file, tracks: [...tracks.values()], all };
}

describe('toChromeTrace', () => {
  it('gives each lane a track, and runs and work as slices in microseconds', () => {
    const { tracks, all } = read(ticks());
    expect(tracks).toEqual(['ticks', 'letters', 'ui']);
    expect(all('X').map(({ track, name, ts, dur }) => [track, name, ts, dur])).toEqual([
      ['letters', 'run 1', 0, 200_000],
      ['ticks', 'run 2', 0, 200_000],
      ['ui', 'job 1', 100_000, 0],
      ['ui', 'job 2', 200_000, 0],
      ['ui', 'job 3', 200_000, 0],
    ]);
  });

  it('gives signals as instants, with their executor', () => {
    const letters = read(ticks())
      .all('i')
      .filter(({ track }) => track === 'letters');
    expect(letters.map(({ name, ts, args }) => [name, ts, args.executor])).toEqual([
      ['starting', 0, undefined],
      ['request ∞', 0, undefined],
      ['value a', 100_000, 'ui'],
      ['value b', 200_000, 'ui'],
      ['done', 200_000, 'ui'],
    ]);
  });

  it('counts finite demand, and waiting work', () => {
    const counters = read(ticks()).all('C');
    const levels = (lane: string) =>
      counters.filter(({ track }) => track === lane).map(({ args }) => Object.values(args)[0]);
    expect(levels('ticks')).toEqual([0, 2, 1, 0, 0, 0]);
    expect(levels('letters')).toEqual([0, 0]);
    expect(levels('ui').slice(0, 3)).toEqual([1, 0, 0]);
  });

  it('counts time from the first event, and draws a run that is still going up to the last', () => {
    const clock = virtualTime({ startAt: -500 });
    const rec = recorder();
    for (const ms of [1000, 2]) timer(ms).pipe(trace('t', rec)).submit(undefined, { clock });
    clock.advanceBy(5);
    const { file, all } = read(rec);
    expect(all('X')).toMatchObject([
      { ts: 0, dur: 2000 },
      { ts: 0, dur: 2000 },
    ]);
    expect(file.otherData).toEqual({ originMs: -500, droppedEvents: 0 });
  });

  it('takes an empty recording, and one whose start was forgotten', () => {
    expect(read(recorder()).tracks).toEqual([]);
    expect(read(truncated()).all('X')).toMatchObject([{ name: 'run 1' }, { name: 'job 1' }]);
    expect(read(truncated()).file.otherData.droppedEvents).toBe(12);
  });

  it.each(ODD_TEXTS)('keeps odd text as text %#', (text) => {
    expect(toChromeTrace(filledWith(text))).not.toMatch(/[<\p{C}]/u);
    expect(read(filledWith(text)).all('i')).toHaveLength(read(filledWith('tame')).all('i').length);
  });

  it('keeps markup readable', () => {
    expect(read(filledWith('<b>"')).tracks).toContain('<b>"');
  });
});
