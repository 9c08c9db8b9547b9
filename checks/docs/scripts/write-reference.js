// Writes the API reference from the built declarations into docs/api/, or into the folder that is
// named. TypeDoc empties that folder first.
import { join, resolve } from 'node:path';
import { Application, Comment, CommentTag, Converter, PageEvent, ReflectionKind } from 'typedoc';
import { ROOT } from '../../../scripts/workspace.js';
import { publicEntryPoints } from '../src/entry-points.js';

const INTRODUCTION =
  'One page for each public entry point. `npm run docs:api` generates these pages from the types ' +
  'and doc comments, so make changes there. [The manual](../../README.md#manual) explains each topic.';

/** A section that only repeats a return type of the signature above it, with no link. */
const BARE_RETURN_TYPE = /^#+ Returns\n\n[^[\n]*[`>]\n(?:\n(?=#|\*\*\*)|(?![^]))/gm;

const entryPoints = publicEntryPoints();
const app = await Application.bootstrapWithPlugins({
  options: join(import.meta.dirname, '../typedoc.json'),
  entryPoints: entryPoints.map(({ file }) => file.replaceAll('\\', '/')),
  out: process.argv[2] ?? join(ROOT, 'docs/api'),
});

const exportsOf = new Map();
app.converter.on(Converter.EVENT_CREATE_DECLARATION, (context, reflection) => {
  if (reflection.kindOf(ReflectionKind.Module)) nameModule(context, reflection);
  else if (exportsOf.get(reflection.parent)?.has(reflection.name) === false) setApart(reflection);
});
app.renderer.on(PageEvent.END, (page) => {
  page.contents = `${page.contents.replace(BARE_RETURN_TYPE, '').trimEnd()}\n`;
});

const project = await app.convert();
if (project !== undefined) {
  project.comment = new Comment([{ kind: 'text', text: INTRODUCTION }]);
  await app.generateOutputs(project);
}
if (app.logger.hasErrors() || app.logger.hasWarnings()) process.exitCode = 1;

/** Gives a module the name by which users import it, and notes what it exports. */
function nameModule(context, module) {
  const symbol = context.getSymbolFromReflection(module);
  const file = resolve(symbol.declarations[0].fileName);
  module.name = entryPoints.find((entryPoint) => entryPoint.file === file).specifier;
  const names = context.checker.getExportsOfModule(symbol).map(({ name }) => name);
  exportsOf.set(module, new Set(names));
}

/** A type such as `BaseLogger` is needed to read the others, but users cannot import it. */
function setApart(reflection) {
  const group = new CommentTag('@group', [{ kind: 'text', text: 'Not exported by name' }]);
  (reflection.comment ??= new Comment()).blockTags.push(group);
}
