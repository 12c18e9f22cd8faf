import { type Plugin, expectOwnLanguage } from '@dpllt/core';
import { describeError, fs, usageError } from './system.js';

type Exports = Readonly<Record<string, unknown>>;

/** Imports the files and packages given with --theory. The default export of each is a plugin, or a list of plugins. */
export async function loadTheories(paths: readonly string[] = []): Promise<Plugin[]> {
  const theories: Plugin[] = [];
  for (const path of paths) {
    let exported: Exports;
    let module: string;
    try {
      module = locate(path);
      exported = await import(module);
    } catch (error) {
      throw usageError(`cannot load the theory ${path}: ${describeError(error)}${adviceFor(path, error)}`);
    }
    // Node hands over the whole of a CommonJS module as its default export.
    if ((exported.default as Exports | undefined)?.__esModule) exported = exported.default as Exports;
    for (const plugin of [exported.default].flat()) {
      if (!isPlugin(plugin)) {
        const rule = 'must be a plugin: an object with a name and a create function';
        throw usageError(`the default export of ${path} ${rule}${otherExports(exported)}`);
      }
      try {
        expectOwnLanguage(plugin);
      } catch (error) {
        throw usageError(`${describeError(error)}; run npx dpllt in the project of ${path}`);
      }
      // Threads load it from there. A frozen plugin needs a stand-in to say so.
      theories.push(
        Reflect.set(plugin, 'module', module) ? plugin : Object.create(plugin, { module: { value: module } }),
      );
    }
  }
  return theories;
}

/** The URL of a file, or else of a package as a module in the working directory would import it. */
function locate(name: string): string {
  const isFile = /^[./\\]|^[a-z]:/i.test(name) || fs.statSync(name, { throwIfNoEntry: false })?.isFile();
  if (isFile) return process.getBuiltinModule('node:url').pathToFileURL(fs.realpathSync(name)).href;
  // Node resolves an import only from the importing module, and `require` misses packages that are for import only.
  const resolver = 'try { process.stdout.write(import.meta.resolve(process.argv[1])) } catch {}';
  const url = process
    .getBuiltinModule('node:child_process')
    .execFileSync(process.execPath, ['--input-type=module', '--eval', resolver, '--', name], { encoding: 'utf8' });
  if (!url.startsWith('file:')) throw new Error(`no such file or package in ${process.cwd()}`);
  return url;
}

function otherExports(exported: Exports): string {
  if (exported.default !== undefined) return '';
  return `; it has none, and exports ${Object.keys(exported).join(', ') || 'nothing'}`;
}

function adviceFor(path: string, error: unknown): string {
  if (/\.[cm]?ts$/.test(path) && fs.existsSync(path))
    return "; compile it to JavaScript first, or set NODE_OPTIONS='--import tsx'";
  const isReadAsCommonJs = error instanceof SyntaxError && /outside a module|token 'export'/.test(error.message);
  return isReadAsCommonJs ? '; name it .mjs, or set "type": "module" in package.json' : '';
}

function isPlugin(value: unknown): value is Plugin {
  const plugin = value as Partial<Plugin> | null | undefined;
  return typeof plugin?.name === 'string' && typeof plugin.create === 'function';
}
