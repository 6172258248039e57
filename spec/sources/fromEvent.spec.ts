import { EventEmitter, getEventListeners } from 'node:events';
import * as rx from 'rxjs';
import { first, fromEvent, getSync } from 'sendrx';
import { probe } from 'sendrx/testing';

const all = { request: Infinity };
const listenersOf = (...targets: (EventTarget | EventEmitter)[]) =>
  targets.map((target) => getEventListeners(target, 'ping').length);

function ping(target: EventTarget | EventEmitter) {
  if (target instanceof EventEmitter) target.emit('ping', { target });
  else target.dispatchEvent(new Event('ping'));
}

describe('targets', () => {
  it('takes one that has only addListener and removeListener', () => {
    const emitter = new EventEmitter();
    const target = {
      addListener: (name: string, listener: () => void) => void emitter.on(name, listener),
      removeListener: (name: string, listener: () => void) => void emitter.off(name, listener),
    };
    const probed = probe(fromEvent(target, 'ping'), all);
    emitter.emit('ping', 7);
    probed.stop();
    expect([probed.values, listenersOf(emitter)]).toEqual([[7], [0]]);
  });

  it.each<[string, (a: EventEmitter, b: EventEmitter) => unknown]>([
    ['an array', (a, b) => [a, b]],
    ['an array-like', (a, b) => ({ 0: a, 1: b, length: 2 })],
    ['nested lists', (a, b) => [[a], [[b]]]],
  ])('takes %s, in the order of the events', (_name, list) => {
    const [a, b] = [new EventEmitter(), new EventEmitter()];
    const probed = probe(fromEvent(list(a, b) as EventEmitter[], 'ping'));
    [b, a, b].forEach((emitter, index) => emitter.emit('ping', index));
    probed.request(3);
    probed.stop();
    expect([probed.values, listenersOf(a, b)]).toEqual([
      [0, 1, 2],
      [0, 0],
    ]);
  });

  it('takes a target that has a length as one target', () => {
    const form = Object.assign(new EventTarget(), { length: 0 });
    const probed = probe(fromEvent(form, 'ping'), all);
    ping(form);
    expect(probed.values).toHaveLength(1);
  });

  it('reads a list at the start of each run, and is done if it is empty', () => {
    const targets: EventTarget[] = [];
    const sender = fromEvent(targets, 'ping');
    expect(probe(sender).ending).toEqual({ kind: 'done' });
    targets.push(new EventTarget());
    probe(sender);
    expect(listenersOf(...targets)).toEqual([1]);
  });

  it('adds no more listeners once a target has ended the run by calling its own at once', () => {
    const eager = { on: (_name: string, listener: (n: number) => void) => listener(7), off: jest.fn() };
    const other = { on: jest.fn(), off: jest.fn() };
    expect(fromEvent([eager, other], 'ping').pipe(first(), getSync)).toBe(7);
    expect([eager.off.mock.calls.length, other.on.mock.calls.length]).toEqual([1, 0]);
  });

  it.each(['on', 'off'])('leaves no listener on the others when %s throws on one target', (method) => {
    const [before, after] = [new EventEmitter(), new EventEmitter()];
    const broken = { on() {}, off() {}, [method]: () => JSON.parse('{') };
    const probed = probe(fromEvent([before, broken, after], 'ping'));
    probed.stop();
    expect(probed.ending).toMatchObject({ kind: 'error', error: { name: 'SyntaxError' } });
    expect(listenersOf(before, after)).toEqual([0, 0]);
  });

  it('names what is no target, and what is no signal', () => {
    expect(() => fromEvent([new EventTarget(), null as never], 'ping')).toThrow(
      'fromEvent: target[1] must be an EventTarget, an EventEmitter or a list of them, but got null',
    );
    expect(() => fromEvent('#button' as never, 'ping')).toThrow(/^fromEvent: target must be .*"#button"$/);
    expect(() => fromEvent(new EventTarget(), 'ping', { signal: new AbortController() as never })).toThrow(
      'fromEvent: signal must be an AbortSignal, but got an object',
    );
  });
});

describe.each([EventTarget, EventEmitter])('the options, on an %p', (Target) => {
  const make = () => new Target() as EventTarget;

  it('once sends the first event of each target', () => {
    const [a, b] = [make(), make()];
    const probed = probe(fromEvent([a, b], 'ping', { once: true }), all);
    [a, a, b, b].forEach(ping);
    expect([probed.values.length, probed.ending, listenersOf(a, b)]).toEqual([2, undefined, [0, 0]]);
  });

  it('once holds when the receiver causes another event', () => {
    const target = make();
    const probed = probe(fromEvent(target, 'ping', { once: true }), { ...all, onValue: () => ping(target) });
    ping(target);
    expect(probed.values).toHaveLength(1);
  });

  it('signal removes the listener, and keeps what is waiting', () => {
    const [target, controller] = [make(), new AbortController()];
    const sender = fromEvent(target, 'ping', { signal: controller.signal });
    const probed = probe(sender);
    ping(target);
    controller.abort();
    probe(sender);
    ping(target);
    probed.request(5);
    expect([probed.values.length, probed.ending, listenersOf(target)]).toEqual([1, undefined, [0]]);
  });

  it('signal keeps nothing of a run that has ended', () => {
    const { signal } = new AbortController();
    probe(fromEvent(make(), 'ping', { signal })).stop();
    expect(getEventListeners(signal, 'abort')).toEqual([]);
  });
});

it('RxJS, too, stays open after once and signal, and completes for an empty list', () => {
  const [target, controller] = [new EventTarget(), new AbortController()];
  const subscriptions = [
    rx.fromEvent(target, 'ping', { once: true }),
    rx.fromEvent(target, 'ping', { signal: controller.signal } as object),
    rx.fromEvent([] as EventTarget[], 'ping'),
  ].map((events) => events.subscribe());
  ping(target);
  controller.abort();
  expect([subscriptions.map(({ closed }) => closed), listenersOf(target)]).toEqual([
    [false, false, true],
    [0],
  ]);
});
