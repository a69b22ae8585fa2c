// The page's script: it joins the inputs to the outputs. Everything runs in the browser.
import { classesFor, originOf, type Classes, type Origin } from './classes.js';
import { byId, element } from './dom.js';
import { Editor } from './editor.js';
import { EXAMPLES, type Example } from './examples.js';
import { inspect } from './inspect.js';
import { Output } from './output.js';
import { attempt, type Outcome, type Problem } from './problems.js';

const MAX_READ_AT_ONCE = 5000;

const CAPTIONS: Record<Origin, string> = {
  model: 'fixed for this example; other XML gets its own',
  inferred: 'from xmlbind infer',
  schema: 'from xmlbind generate',
};

const input = new Editor('input', 'problems', () => edited(input));
const sample = new Editor('document', 'document-problems', () => edited(sample));
const source = new Output('classes', 'typescript');
const instance = new Output('instance', 'instance');
const written = new Output('output', 'xml');
const decorators = byId<HTMLInputElement>('decorators');

let origin: Origin = 'inferred';
let classes: Outcome<Classes> = { problems: [] };
let classesAreOld = true;
let timer: ReturnType<typeof setTimeout> | undefined;

/** Reads a document and writes it again. Shows both results, and gives the problems. */
function roundTrip(text: string): Problem[] {
  const context = classes.value?.context;
  if (!text.trim()) for (const output of [instance, written]) output.show('');
  let shown: string | undefined;
  const { value: xml, problems } = attempt((warn) => {
    if (!context || !text.trim()) return undefined;
    const options = { collectErrors: true, unknown: 'warn', onWarning: warn } as const;
    const value = context.unmarshal(text, options);
    shown = inspect(value);
    return context.marshal(value, { indent: 2, onWarning: warn });
  });
  instance.show(shown);
  written.show(xml);
  return problems;
}

function makeClasses(): void {
  const blank = !input.text.trim();
  const found = blank ? 'inferred' : (originOf(input.text) ?? origin);
  if (blank || found !== origin) for (const output of [source, instance, written]) output.show('');
  origin = found;
  classes = blank ? { problems: [] } : classesFor(origin, input.text, decorators.checked);
  source.show(classes.value?.source);
  document.body.dataset.origin = origin;
  byId('origin').textContent = blank ? '' : CAPTIONS[origin];
}

function update(): void {
  clearTimeout(timer);
  if (classesAreOld) makeClasses();
  if (origin === 'schema') {
    if (classesAreOld) input.show(classes.problems);
    const problems = roundTrip(sample.text);
    sample.show(problems);
    const checked = classes.value && sample.text.trim();
    const invalid = problems.some(({ severity }) => severity === 'error');
    const verdict = checked ? (invalid ? 'invalid' : 'valid') : '';
    Object.assign(byId('verdict'), { className: verdict, textContent: verdict });
  } else {
    input.show([...classes.problems, ...roundTrip(input.text)]);
  }
  classesAreOld = false;
}

function edited(editor: Editor): void {
  classesAreOld ||= editor === input;
  press(undefined);
  if (editor.text.length <= MAX_READ_AT_ONCE) return update();
  // A long text is drawn at once, and read when the typing pauses.
  editor.show([]);
  clearTimeout(timer);
  timer = setTimeout(update, 300);
}

const buttons = new Map(
  EXAMPLES.map((example) => {
    const button = element('button', '', example.name);
    button.addEventListener('click', () => load(example));
    return [example, byId('examples').appendChild(button)];
  }),
);

function press(chosen: Example | undefined): void {
  for (const [example, button] of buttons)
    button.setAttribute('aria-pressed', String(example === chosen));
}

function load(example: Example): void {
  press(example);
  input.text = example.input;
  sample.text = example.document ?? '';
  for (const output of [source, instance, written]) output.show('');
  classesAreOld = true;
  update();
}

decorators.addEventListener('change', () => {
  classesAreOld = true;
  update();
});
load(EXAMPLES[0]!);
