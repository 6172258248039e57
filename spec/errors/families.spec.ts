import * as s from 'sendrx';
import { errorOf } from '../support/run.js';

class Http extends s.defineError('Http', ({ status }: { status: number }) => `Status ${status}`) {
  readonly retries: number = 0;
}
class Gone extends s.defineError('Gone', ({ url }: { url: string }) => `${url} has gone`, {
  extends: Http,
}) {}
class Busy extends s.defineError('Busy', () => 'Busy', { extends: Http }) {}
class Moved extends s.defineError('Moved', () => 'Moved', { extends: Gone }) {}

it('a member has its own name and message, and the fields and members of its base', () => {
  const error = new Gone({ url: '/a', status: 410 }, { cause: 'cause' });
  expect(error).toMatchObject({
    name: 'Gone',
    message: '/a has gone',
    url: '/a',
    status: 410,
    retries: 0,
    cause: 'cause',
  });
  expect([error.stack!.split('\n')[0], new Http({ status: 500 }).message]).toEqual([
    'Gone: /a has gone',
    'Status 500',
  ]);
});

it('catchWhen of the base takes all of the family and no other, and catchEach tells them apart', async () => {
  const errors = [
    new Gone({ url: '', status: 410 }),
    new Busy({ status: 503 }),
    new Moved({ url: '', status: 301 }),
  ];
  const byBase = s.catchWhen(Http, ({ status }) => s.just(status));
  expect(errors.map((error) => s.fail(error).pipe(byBase, s.getSync))).toEqual([410, 503, 301]);
  expect(await errorOf(s.fail(new s.EmptyError()).pipe(byBase))).toBeInstanceOf(s.EmptyError);
  const byName = { Gone: () => s.just('g'), Busy: () => s.just('b'), Moved: () => s.just('m') };
  expect(errors.map((error) => s.fail(error).pipe(s.catchEach(byName), s.getSync))).toEqual(['g', 'b', 'm']);
});

class Stubborn extends Error {
  override name = 'Stubborn';
  constructor() {
    super('its own message');
  }
}

it.each([class Plain extends Error {}, TypeError, s.SendrxError, Stubborn, DOMException as ErrorConstructor])(
  'the base may be an ordinary class: %p',
  (Base) => {
    const Member = s.defineError('Member', ({ id }: { id: number }) => `No ${id}`, { extends: Base });
    const error = new Member({ id: 7 }, { cause: 'cause' });
    expect(error).toBeInstanceOf(Base);
    expect(error).toMatchObject({ name: 'Member', message: 'No 7', id: 7, cause: 'cause' });
  },
);
