import type { RunInfo, StageInfo } from './types.js';
import { showCount, showNumber, showStage } from './words.js';

const MOST_RUNS: number = 20;
const MOST_CHILDREN: number = 8;
const MOST_PENDING: number = 3;

/** Runs as text. Of those that began at one place and wait at one place, only the first is drawn. */
export function formatRuns(runs: readonly RunInfo[]): string {
  const alike = new Map<string, { readonly run: RunInfo; others: number }>();
  for (const run of runs) {
    const { reason, stage } = run.diagnosis;
    const key = `${showStage(run)} ${reason} ${showStage(stage)}`;
    const entry = alike.get(key);
    if (entry === undefined) alike.set(key, { run, others: 0 });
    else entry.others++;
  }
  const entries = [...alike.values()];
  const texts = entries.slice(0, MOST_RUNS).map(({ run, others }) => {
    return formatRun(run) + (others > 0 ? `\nAnd ${showCount(others, 'more run')} like this one.` : '');
  });
  const rest = entries.slice(MOST_RUNS).reduce((sum, { others }) => sum + others + 1, 0);
  return [...texts, ...(rest > 0 ? [`And ${showCount(rest, 'more run')}.`] : [])].join('\n\n');
}

function formatRun(run: RunInfo): string {
  const { diagnosis, waiting, stage } = run;
  return [
    diagnosis.text,
    ...(diagnosis.remedy === undefined ? [] : [diagnosis.remedy]),
    showStage(run) + (waiting > 0 ? `  ${showNumber(waiting)} waiting` : ''),
    ...treeOf(stage, '', true, showStage(diagnosis.stage)),
  ].join('\n');
}

function treeOf(stage: StageInfo, indent: string, isLast: boolean, blamed: string): string[] {
  const inner = indent + (isLast ? '  ' : '│ ');
  const shown = childrenToShow(stage.children, blamed);
  const hidden = stage.children.length - shown.length;
  return [
    `${indent}${isLast ? '└' : '├'} ${showStage(stage)}  ${factsOf(stage).join(', ')}`,
    ...shown.flatMap((child, index) =>
      treeOf(child, inner, index === shown.length - 1 && hidden === 0, blamed),
    ),
    ...(hidden > 0 ? [`${inner}└ and ${showNumber(hidden)} more`] : []),
  ];
}

/** The oldest few, and the one that the diagnosis is about. */
function childrenToShow(children: readonly StageInfo[], blamed: string): readonly StageInfo[] {
  if (children.length <= MOST_CHILDREN) return children;
  const holdsBlamed = (stage: StageInfo): boolean =>
    showStage(stage) === blamed || stage.children.some(holdsBlamed);
  const culprit = children.findIndex(holdsBlamed);
  return children.filter((_child, index) => index < MOST_CHILDREN || index === culprit);
}

function factsOf({ state, demand, sent, waiting, pending, children, omitted }: StageInfo): string[] {
  return [
    state === 'running' ? `demand ${showNumber(demand)}` : state,
    `sent ${showNumber(sent)}`,
    waiting > 0 ? `${showNumber(waiting)} waiting` : '',
    children.length > 1 ? `${showNumber(children.length)} running` : '',
    ...pending.slice(0, MOST_PENDING),
    pending.length > MOST_PENDING ? '…' : '',
    omitted > 0 ? 'continued elsewhere' : '',
  ].filter((fact) => fact !== '');
}
