import { printedBy } from './recipes.js';

let seen: Record<string, unknown>;

beforeAll(async () => {
  seen = await printedBy(`
    import '@angular/compiler';
    import { AsyncPipe } from '@angular/common';
    import * as ng from '@angular/core';
    import { takeUntilDestroyed, toSignal } from '@angular/core/rxjs-interop';
    import * as s from 'sendrx';
    import { rxOperator } from 'sendrx/rxjs';

    const seen = {};
    function scenario(name, play) {
      const log = (seen[name] = []);
      const onError = { provide: ng.ɵINTERNAL_APPLICATION_ERROR_HANDLER, useValue: (error) => log.push({ error }) };
      const injector = ng.Injector.create({ providers: [onError] });
      const state = s.stateSubject(1);
      const sender = state.pipe(s.map((n) => n * 10), s.finalize(() => log.push('cleaned up')));
      ng.runInInjectionContext(injector, () => play({ log, state, sender, injector }));
    }

    scenario('toSignal', ({ log, state, sender, injector }) => {
      const signal = toSignal(sender, { requireSync: true });
      const more = ng.computed(() => signal() + 1);
      log.push(more());
      state.next(2);
      log.push(more());
      injector.destroy();
      state.next(3);
      log.push(more());
    });

    scenario('toSignal, failing', ({ log, state, sender }) => {
      const signal = toSignal(sender);
      state.error('boom');
      try {
        signal();
      } catch (error) {
        log.push({ error });
      }
    });

    scenario('AsyncPipe', ({ log, state, sender }) => {
      const pipe = new AsyncPipe({ markForCheck: () => log.push('check') });
      log.push(pipe.transform(sender));
      state.next(2);
      log.push(pipe.transform(sender));
      log.push(pipe.transform(s.never()));
      log.push(pipe.transform(sender));
      pipe.ngOnDestroy();
    });

    scenario('AsyncPipe, failing', ({ state, sender }) => {
      new AsyncPipe({ markForCheck() {} }).transform(sender);
      state.error('boom');
    });

    scenario('takeUntilDestroyed', ({ log, sender, injector }) => {
      const step = rxOperator(takeUntilDestroyed(ng.inject(ng.DestroyRef)));
      sender.pipe(step).subscribe({ next: (n) => log.push(n), complete: () => log.push('complete') });
      injector.destroy();
    });

    console.log(JSON.stringify(seen));
  `);
});

it.each([
  ['toSignal', 'follows a sender until its injector is destroyed', [11, 21, 'cleaned up', 21]],
  ['toSignal, failing', 'throws the error when it is read', ['cleaned up', { error: 'boom' }]],
  [
    'AsyncPipe',
    'follows a sender until it gets another or is destroyed',
    [10, 'check', 20, 'cleaned up', null, 20, 'cleaned up'],
  ],
  ['AsyncPipe, failing', 'tells the error handler', ['cleaned up', { error: 'boom' }]],
  ['takeUntilDestroyed', 'ends a run through rxOperator', [10, 'cleaned up', 'complete']],
])('%s: %s', (name, _what, log) => {
  expect(seen[name]).toEqual(log);
});
