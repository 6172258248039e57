import type { Content } from '../content.js';
import { CompareView } from './CompareView.js';
import { byId } from './dom.js';
import { LessonView } from './LessonView.js';
import { keep, recall } from './storage.js';

declare const CONTENT: Content;

const content: Content = CONTENT;
const lessonView: LessonView = new LessonView(content);
const compareView: CompareView = new CompareView(content);
const picker: HTMLSelectElement = byId('lesson');
const theme: HTMLSelectElement = byId('theme');

/** Shows what the address names: a lesson, or the comparison. */
function route(): void {
  const name = location.hash.slice(1);
  const isComparing = name === 'compare';
  const lesson = content.lessons.find((candidate) => candidate.name === name) ?? lessonView.lesson;
  byId('lessons').hidden = isComparing;
  byId('comparison').hidden = !isComparing;
  byId('to-lessons').ariaCurrent = isComparing ? null : 'page';
  byId('to-compare').ariaCurrent = isComparing ? 'page' : null;
  byId<HTMLAnchorElement>('to-lessons').hash = picker.value = lesson.name;
  compareView.close();
  if (isComparing) lessonView.close();
  else lessonView.open(lesson);
}

function applyTheme(): void {
  document.documentElement.dataset.theme = theme.value;
  keep('theme', theme.value);
}

picker.append(...content.lessons.map(({ title, name }) => new Option(title, name)));
picker.addEventListener('change', () => (location.hash = picker.value));
theme.value = recall('theme') || 'auto';
theme.addEventListener('change', applyTheme);
addEventListener('hashchange', route);
applyTheme();
route();
