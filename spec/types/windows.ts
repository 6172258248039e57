import { EventEmitter } from 'node:events';
import { expectTypeOf } from 'expect-type';
import * as s from 'sendrx';

/** A sender's three type arguments, which compare more exactly than the interface does. */
declare function partsOf<T, E, C extends s.Cardinality>(sender: s.Sender<T, E, C>): [T, E, C];

declare const risky: s.SingleSender<number, RangeError>;
type Window = s.ManySender<number, RangeError>;

expectTypeOf(partsOf(risky.pipe(s.windowCount(2)))).toEqualTypeOf<[Window, RangeError, s.Many]>();
expectTypeOf(partsOf(risky.pipe(s.windowTime(2, { every: 1 })))).toEqualTypeOf<
  [Window, RangeError, s.Many]
>();
expectTypeOf(partsOf(s.range(0, 9).pipe(s.windowCount(2), s.concatAll()))).toEqualTypeOf<
  [number, never, s.Many]
>();

// @ts-expect-error Options go in an object.
s.windowCount(3, 1);
// @ts-expect-error Only a timed window has a maxSize.
s.windowCount(3, { maxSize: 1 });

declare const signal: AbortSignal;
declare const host: {
  addListener(name: string, f: () => void): void;
  removeListener(name: string, f: () => void): void;
};

expectTypeOf(s.fromEvent(document.querySelectorAll('a'), 'click', { once: true, signal })).toEqualTypeOf<
  s.ManySender<Event>
>();
expectTypeOf(s.fromEvent<MouseEvent>([document.body], 'click')).toEqualTypeOf<s.ManySender<MouseEvent>>();
expectTypeOf(s.fromEvent([new EventEmitter()], 'data', { once: true })).toEqualTypeOf<
  s.ManySender<unknown>
>();
expectTypeOf(s.fromEvent<number>(host, 'data')).toEqualTypeOf<s.ManySender<number>>();

// @ts-expect-error An emitter has no capture phase.
s.fromEvent(host, 'data', { capture: true });
