import { type Receiver, type SubmitOptions } from 'sendrx';

/** A sender of `n` values written from nothing, which keeps every rule but for one named flaw. */
export function handWritten(n: number, flaw?: string, state = { open: 0 }) {
  let shared = 0;
  if (flaw === 'starts when built') state.open++;
  return {
    ...(flaw === 'is a thenable' && { then() {} }),
    submit(receiver: Receiver<number>, { signal }: SubmitOptions = {}) {
      let [sent, demand, busy, ended] = [flaw === 'runs only once' ? shared : 0, 0, true, false];
      let ending: (() => void) | undefined;
      const end = () => {
        ended = true;
        if (flaw !== 'keeps its listener') signal?.removeEventListener('abort', up.stop);
        if (flaw !== 'ends before its clean-up') state.open--;
        ending!();
        if (flaw === 'ends before its clean-up') state.open--;
        if (flaw === 'ends twice') ending!();
        if (flaw === 'sends after its ending') setTimeout(() => receiver.value!(0));
      };
      const drain = () => {
        if (ended || (busy && flaw !== 're-enters')) return;
        busy = true;
        while (
          (!ending || flaw === 'finishes its batch') &&
          sent < n &&
          (demand > 0 || flaw === 'ignores demand')
        ) {
          demand--;
          shared++;
          receiver.value!(sent++);
          if (flaw !== 'recurses') continue;
          busy = false;
          return void drain();
        }
        busy = false;
        if (sent === n && flaw !== 'never ends') ending ??= receiver.done;
        if (ending && !ended) end();
      };
      const up = {
        request(count: number) {
          if (ended && flaw === 'throws at a late request') throw new Error('Too late');
          if (ending) return;
          if (count === Infinity || (Number.isInteger(count) && count > 0)) {
            if (flaw === 'replaces demand') demand = count;
            else if (flaw === 'counts demand in 32 bits' && count < Infinity) demand = (demand + count) | 0;
            else demand += count;
          } else if (flaw !== 'ignores a bad request') {
            ending = () =>
              receiver.error!(flaw === 'refuses with a plain Error' ? new Error() : new RangeError());
          }
          if (sent > 0 || flaw !== 're-enters' || !busy) drain();
        },
        stop() {
          if (flaw === 'answers each stop' && ending === receiver.stopped) return receiver.stopped!();
          if (flaw === 'ignores stop') return;
          ending ??= flaw === 'answers stop with done' ? receiver.done : receiver.stopped;
          if (flaw === 'never answers stop' && ending === receiver.stopped) ended = true;
          drain();
        },
      };
      state.open++;
      if (flaw === 'never starts') return;
      if (flaw === 'throws from submit') throw new Error('No');
      if (flaw === 'sends before starting') receiver.value!(0);
      if (flaw === 'sends one too few' && n > 0) sent++;
      if (flaw === 'sends one too many') sent--;
      receiver.starting!(up);
      if (flaw === 'starts twice') receiver.starting!(up);
      if (flaw !== 'ignores its signal') signal?.addEventListener('abort', up.stop);
      if (signal?.aborted && flaw !== 'misses an earlier abort') up.stop();
      busy = false;
      drain();
    },
  };
}
