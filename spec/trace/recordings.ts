import { fail, from, interval, map, on, range, take, via, virtualTime, just } from 'sendrx';
import { recorder, trace } from 'sendrx/trace';

/** Two ticks that cross to an executor, with a request, a stop and both kinds of ending. */
export function ticks() {
  const clock = virtualTime();
  const rec = recorder();
  interval(100)
    .pipe(
      trace('ticks', rec),
      take(2),
      map((n) => 'ab'[n]),
      via(rec.executor('ui', clock)),
      trace('letters', rec),
    )
    .submit(undefined, { clock });
  clock.advanceBy(1000);
  return rec;
}

/** The end of a run whose start, and the start of whose executor's work, no longer fit in the recorder. */
export function truncated() {
  const clock = virtualTime();
  const rec = recorder({ limit: 4 });
  range(0, 10)
    .pipe(trace('n', rec), on(rec.executor('x', clock)))
    .submit(undefined, { clock });
  clock.advanceBy(0);
  return rec;
}

export const ODD_TEXTS = [
  '</text></svg><script>alert(1)</script>',
  '" onload="alert(1)',
  "' & &amp; ]]> <!--",
  '\u001b[2J\u001b]0;title\u0007',
  'a\nb\r\tc\0\u007f\u009b',
  '\u202eevil\u2028\u2066',
  'half \ud83d \uffff',
  '__proto__',
  '',
];

/** A recording with `text` in every place that takes text. */
export function filledWith(text: string) {
  const clock = virtualTime();
  const rec = recorder({ clock });
  const executor = rec.executor(text, clock);
  for (const sender of [from([text, { [text]: text }]), just(Symbol(text)), fail(new Error(text))]) {
    trace(text, rec)(via(executor)(sender as never)).submit({ error() {} });
  }
  clock.advanceBy(0);
  return rec;
}
