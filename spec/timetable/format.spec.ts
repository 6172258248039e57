import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { SendrxError, virtualTime } from 'sendrx';
import { timeline, TimelineFormatError } from 'sendrx/timetable';

// Written by the first release. Users have files like it: never change it, and add another for each new version.
// Its extension keeps formatters away.
const bytes = fs.readFileSync(path.join(__dirname, 'fixtures/version-1.timeline'));
const text = bytes.toString();
const savedAt = Date.parse('2030-01-01T00:00:02.500Z');

const open = (from: string | Uint8Array) => timeline({ clock: virtualTime({ startAt: savedAt }), from });

function refusalOf(from: string | Uint8Array) {
  const clock = virtualTime();
  try {
    timeline({ clock, from });
  } catch (error) {
    expect(error).toBeInstanceOf(TimelineFormatError);
    expect(clock.pending).toBe(0);
    return error as TimelineFormatError;
  }
  throw new Error('It was accepted');
}

describe('the version 1 file', () => {
  it('is unchanged', () => {
    expect(createHash('sha256').update(bytes).digest('hex')).toBe(
      '48d3cb684f4b483f700ba111240401e95a71049cb8d16cabf8e594097ea22f6e',
    );
  });

  it('opens with every item as it was', () => {
    expect(open(text).list()).toEqual([
      {
        kind: 'timer',
        name: 'round',
        state: 'running',
        duration: 5000,
        resolution: 1000,
        repeat: false,
        remaining: 2500,
        count: 0,
      },
      {
        kind: 'timer',
        name: 'wave',
        state: 'running',
        duration: 2000,
        resolution: 400,
        repeat: true,
        remaining: 1500,
        count: 1,
      },
      {
        kind: 'timer',
        name: 'fuse',
        state: 'finished',
        duration: 100,
        resolution: 1000,
        repeat: false,
        remaining: 0,
        count: 1,
      },
      {
        kind: 'pulse',
        name: '__proto__',
        state: 'running',
        duration: 750.5,
        repeat: true,
        remaining: 502,
        count: 3,
      },
      {
        kind: 'pulse',
        name: 'regen',
        state: 'paused',
        duration: 1000,
        repeat: true,
        remaining: 500,
        count: 2,
      },
      {
        kind: 'alarm',
        name: 'thé "vert" 🍵',
        state: 'running',
        duration: 60_000,
        repeat: false,
        remaining: 57_500,
        count: 0,
      },
      { kind: 'alarm', name: '', state: 'finished', duration: 0, repeat: false, remaining: 0, count: 1 },
    ]);
  });

  it('goes on with the right events', () => {
    const clock = virtualTime({ startAt: savedAt + 100 });
    const events: unknown[] = [];
    timeline({ clock, from: text, countDowntime: true }).events.submit((event) =>
      events.push([clock.now() - savedAt, event]),
    );
    clock.advanceBy(500);
    expect(events).toEqual([
      [300, { kind: 'tick', name: 'wave', remaining: 1200 }],
      [500, { kind: 'tick', name: 'round', remaining: 2000 }],
      [502, { kind: 'pulse', name: '__proto__', count: 4, missed: 0 }],
    ]);
  });

  it('is what this release writes', () => {
    expect(open(text).serialize()).toBe(text);
  });
});

describe('after an editor', () => {
  const edited = `\ufeff${JSON.stringify(JSON.parse(text), null, '\t').replaceAll('\n', '\r\n')}\r\n`;
  it.each([
    ['text with a byte-order mark, CRLF and indentation', edited],
    ['the same as UTF-8', Buffer.from(edited)],
    ['UTF-16LE', Buffer.from(edited, 'utf16le')],
    ['UTF-16BE', Buffer.from(edited, 'utf16le').swap16()],
    ['UTF-16LE without a mark', Buffer.from(text, 'utf16le')],
    ['sorted keys', JSON.stringify(JSON.parse(text), [...new Set(text.match(/\w+(?=":)/g))].sort())],
  ])('it opens: %s', (_, from) => {
    expect(open(from).serialize()).toBe(text);
  });
});

describe('it is refused whole', () => {
  it('when it is cut short at any byte', () => {
    for (let length = 1; length < bytes.length; length++)
      expect(refusalOf(bytes.subarray(0, length)).message).toContain('the text is truncated');
  });

  it.each([
    ['', 'the text is empty'],
    [new Uint8Array(), 'the text is empty'],
    ['hello', 'the text is not valid JSON'],
    [text + text, 'the text is not valid JSON'],
    [text.replace(']', ',]'), 'the text is not valid JSON'],
    ['[]', 'the text must be a JSON object, but is an array'],
    ['{}', 'format is missing'],
    [Buffer.from(text, 'utf16le').toString(), 'if the file is UTF-16'],
    [Buffer.from(text.replace('🍵', ''), 'latin1'), 'the text is not valid UTF-8'],
  ])('when it is not a timeline: %#', (from, message) => {
    expect(refusalOf(from).message).toContain(message);
  });

  it('when it is of a newer version, whatever else that has changed', () => {
    const error = refusalOf('{"format":"sendrx/timeline","version":2,"entries":{}}');
    expect(error).toBeInstanceOf(SendrxError);
    expect(error).toMatchObject({
      name: 'TimelineFormatError',
      field: 'version',
      message: 'Cannot restore the timeline: version is 2, and this release reads up to 1: upgrade sendrx',
    });
  });

  it.each([
    ['format', 'other', 'must be "sendrx/timeline", but is "other"'],
    ['version', '1', 'must be a whole number, 1 or more, but is "1"'],
    ['version', 0, 'must be a whole number'],
    ['savedAt', '2030-01-01', 'must be milliseconds since the epoch'],
    ['savedAt', -1e300, 'must be milliseconds since the epoch'],
    ['items', {}, 'must be an array'],
    ['extra', 1, 'is not a known field'],
    ['items[6]', null, 'must be a JSON object, but is null'],
    ['items[6].kind', 'clock', 'must be "timer" or "pulse" or "alarm"'],
    ['items[6].name', 7, 'must be a string'],
    ['items[6].name', 'round', 'is "round", which an earlier item has too'],
    ['items[6].duration', undefined, 'is missing'],
    ['items[6].resolution', 5, 'is not a known field'],
    ['items[4].duration', 0, 'must be a finite number of milliseconds, at least 1'],
    ['items[4].state', 'finished', 'must be "running" or "paused", but is "finished"'],
    ['items[4].elapsed', -1, 'must be a number of milliseconds'],
    ['items[4].elapsed', 1e300, 'must be a number of milliseconds'],
    ['items[4].count', 1.5, 'must be a whole number'],
    ['items[1].repeat', 'true', 'must be true or false'],
    ['items[1].ticks', 4, 'is 4, which is more than fit'],
  ])('when %s is %p', (field, value, problem) => {
    const document = JSON.parse(text);
    const keys = field.match(/\w+/g)!;
    keys.slice(0, -1).reduce((object, key) => object[key], document)[keys.at(-1)!] = value;
    const error = refusalOf(JSON.stringify(document));
    expect(error.field).toBe(field);
    expect(error.message).toContain(`${field} ${problem}`);
  });
});
