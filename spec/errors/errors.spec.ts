import * as s from 'sendrx';
import { takeDropped, takeUnhandled } from '../support/lostErrors.js';
import { runModule } from '../support/programs.js';

describe('defineError', () => {
  const Refused = s.defineError('Refused', ({ port }: { port: number }) => `Port ${port} refused`);

  it('gives a name, fields, a message and a cause', () => {
    const error = new Refused({ port: 80 }, { cause: 'origin' });
    expect([error instanceof Refused, error instanceof Error, Refused.name]).toEqual([true, true, 'Refused']);
    expect([error.stack!.split('\n')[0], { ...error }, error.cause]).toEqual([
      'Refused: Port 80 refused',
      { port: 80 },
      'origin',
    ]);
  });

  it('keeps fields from changing what the error is', () => {
    expect(new Refused(JSON.parse('{"port":1,"__proto__":null}'))).toBeInstanceOf(Refused);
    expect(() => new Refused({ port: 1, name: 'other' } as never)).toThrow(/Refused: fields.*"name"/);
  });
});

it('the library’s errors share a base, and have their own names', () => {
  const errors = [
    new s.EmptyError(),
    new s.StoppedError(),
    new s.TimeoutError(1),
    new s.BufferOverflowError(1),
  ];
  expect(errors.map((error) => error instanceof s.SendrxError && error.name)).toEqual([
    'EmptyError',
    'StoppedError',
    'TimeoutError',
    'BufferOverflowError',
  ]);
});

describe('the hooks', () => {
  it('are each called until they are removed', () => {
    const hook = jest.fn();
    const removers = [s.onUnhandledError(hook), s.onUnhandledError(hook), s.onDroppedError(hook)];
    removers[0]!();
    s.noneDeferred((out) => (out.error('unhandled'), out.error('dropped'))).submit();
    removers.forEach((remove) => remove());
    s.fail('unheard').submit();
    expect(hook.mock.calls).toEqual([['dropped'], ['unhandled']]);
    expect([takeUnhandled(), takeDropped()]).toEqual([['unhandled', 'unheard'], ['dropped']]);
  });

  it('default to a throw from a fresh task, and to console.error', async () => {
    const { code, stdout, stderr } = await runModule(`
      import { noneDeferred } from 'sendrx';
      noneDeferred((out) => (out.error(new Error('the first')), out.error('the second'))).submit();
      console.log('submit returned');`);
    expect([code, stdout]).toEqual([1, 'submit returned\n']);
    expect(stderr).toMatch(/^the second\n[^]*Error: the first/);
  });
});
