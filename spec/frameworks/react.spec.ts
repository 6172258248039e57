import { act, Component, createElement, type ReactNode, StrictMode, useLayoutEffect } from 'react';
import { createRoot } from 'react-dom/client';
import * as s from 'sendrx';
import { resources } from '../support/run.js';
import { recipe } from './recipes.js';

const { useSender, useCurrent } = jest.requireActual<{
  useSender: (sender: s.Sender<unknown, unknown>, initial: unknown) => unknown;
  useCurrent: (state: s.StateSubject<number>) => unknown;
}>(recipe('hooks.ts', 'cjs'));

Object.assign(globalThis, { IS_REACT_ACT_ENVIRONMENT: true, window: { HTMLIFrameElement: class {} } });

/** Renders a hook under StrictMode. The components make no elements, so an event target does for a container. */
function mount() {
  const container = Object.assign(new EventTarget(), { nodeType: 1, tagName: 'DIV', ownerDocument: null });
  const root = createRoot(container as never, { onCaughtError() {} });
  const shown: unknown[] = [];

  function View({ use }: { use: () => unknown }) {
    const value = use();
    useLayoutEffect(() => void (shown.at(-1) === value || shown.push(value)));
    return null;
  }

  class Boundary extends Component<{ children: ReactNode }> {
    override state = { hasFailed: false };
    static getDerivedStateFromError = () => ({ hasFailed: true });
    override componentDidCatch(error: unknown) {
      shown.push({ caught: error });
    }
    override render() {
      return this.state.hasFailed ? null : this.props.children;
    }
  }

  const tree = (use: () => unknown) =>
    createElement(StrictMode, null, createElement(Boundary, null, createElement(View, { use })));
  return {
    shown,
    render: (use: () => unknown) => act(async () => root.render(tree(use))),
    unmount: () => act(async () => root.unmount()),
  };
}

describe('useSender under StrictMode', () => {
  it('shows each value, with one run at a time and none after unmounting', async () => {
    const [view, source, { around, log }] = [mount(), s.subject<number>(), resources()];
    const sender = around('run', source);
    await view.render(() => useSender(sender, 'none'));
    expect(log).toEqual(['open run', 'close run', 'open run']);
    await act(async () => source.next(1));
    await act(async () => source.next(2));
    await view.unmount();
    expect([view.shown, log.slice(3)]).toEqual([['none', 1, 2], ['close run']]);
  });

  it('aborts the first try of a task, and shows the result of the second', async () => {
    const [view, signals] = [mount(), [] as AbortSignal[]];
    const load = s.task(async (signal) => signals.push(signal));
    await view.render(() => useSender(load, 'loading'));
    expect([view.shown, signals.map(({ aborted }) => aborted)]).toEqual([
      ['loading', 2],
      [true, false],
    ]);
  });

  it('loads a shared result once for the views that come later', async () => {
    const load = jest.fn(async () => 'config');
    const config = s.task(load).pipe(s.shareReplay(1));
    await mount().render(() => useSender(config, 'loading'));
    load.mockClear();
    const later = mount();
    await later.render(() => useSender(config, 'loading'));
    expect([later.shown.at(-1), load.mock.calls]).toEqual(['config', []]);
  });

  it('shows nothing of the old sender once it has a new one', async () => {
    const [view, old, next] = [mount(), s.stateSubject('old'), s.subject<string>()];
    await view.render(() => useSender(old, 'none'));
    await view.render(() => useSender(next, 'none'));
    await act(async () => (old.next('stale'), next.next('new')));
    expect(view.shown).toEqual(['none', 'old', 'none', 'new']);
  });

  it('throws a failure to the error boundary', async () => {
    const [view, source, error] = [mount(), s.subject<number>(), new Error('boom')];
    await view.render(() => useSender(source, 'none'));
    await act(async () => source.error(error));
    expect(view.shown).toEqual(['none', { caught: error }]);
  });
});

it('useCurrent has the state in the first render, and follows it', async () => {
  const [view, state] = [mount(), s.stateSubject(1)];
  await view.render(() => useCurrent(state));
  await act(async () => state.next(2));
  await view.unmount();
  state.next(3);
  expect(view.shown).toEqual([1, 2]);
});
