/** Parses code with tree-sitter. */
import path from 'node:path';
import { Language, Parser } from '@vscode/tree-sitter-wasm';
import { scriptsOf } from './markup';
import { isMarkup } from './roles';
import { Syntax, type Text } from './syntax';

type Grammar = 'javascript' | 'typescript' | 'tsx' | 'python';

interface Loaded {
  readonly parser: Parser;
  readonly namedTypes: readonly (string | undefined)[];
}

/** For a file, over all attempts. Recovering from thousands of errors can take tree-sitter minutes. */
const PARSE_LIMIT_MS = 10_000;
const ERROR_TYPE_ID = 0xffff;
const GRAMMARS: readonly (readonly [RegExp, readonly Grammar[]])[] = [
  [/\.[cm]?ts$/i, ['typescript']],
  [/\.tsx$/i, ['tsx']],
  [/\.(?:[cm]?js|jsx)$/i, ['javascript', 'tsx']],
  [/\.(?:vue|svelte|astro|html?)$/i, ['typescript', 'tsx']],
  [/\.pyi?$/i, ['python']],
];
/** Valid code that the grammars reject, with a stand-in of the same length that they accept. */
const UNKNOWN_SYNTAX: readonly (readonly [RegExp, string])[] = [
  [/(?<=\bexport )type(?= \*)/g, ' '],
  [/(?<=\bfrom ['"][^'"\n]{1,200}['"] )(?:with|assert) \{[^}\n]*\}/g, ' '],
  [/(?<=[<,\n]\s{0,40})(?:in out|in|out)(?= [A-Z]\w*(?:[,>]| extends| =))/g, ' '],
  [/\babstract(?=\??:)/g, '_'],
  [/(?<=typeof )import\(['"][^'"\n]+['"]\)|\bimport\(['"][^'"\n]+['"]\)(?=\.[A-Z])/g, '_'],
  [/(?<!&)&(?!&)/g, '|'],
];

/** Those to try on a file, in order. */
export function grammarsFor(file: string): readonly Grammar[] {
  return GRAMMARS.find(([ending]) => ending.test(file))?.[1] ?? [];
}

export class Grammars {
  private constructor(
    private readonly loaded: ReadonlyMap<Grammar, Loaded>,
    private readonly limitMs: number,
  ) {}

  /** Loads what these files need, from the folder that has the `.wasm` files. */
  static async for(files: Iterable<string>, folder: string, limitMs = PARSE_LIMIT_MS): Promise<Grammars> {
    const loaded = new Map<Grammar, Loaded>();
    for (const grammar of new Set([...files].flatMap(grammarsFor))) loaded.set(grammar, await load(grammar, folder));
    return new Grammars(loaded, limitMs);
  }

  /** With the first grammar that accepts it. If none does, the tree is partial; if it takes too long, there is none. */
  parse(source: Text): Syntax | undefined {
    const code = isMarkup(source.file) ? scriptsOf(source) : source.content;
    const deadline = Date.now() + this.limitMs;
    let best: Syntax | undefined;
    for (const grammar of grammarsFor(source.file)) {
      for (const mended of grammar === 'python' ? [false] : [false, true]) {
        const syntax = this.attempt(source, mended ? withStandIns(code) : code, grammar, deadline);
        if (syntax?.errorLine === undefined) return syntax;
        if (syntax.errorLine > (best?.errorLine ?? 0)) best = syntax;
      }
    }
    return best;
  }

  private attempt(source: Text, code: string, grammar: Grammar, deadline: number): Syntax | undefined {
    const loaded = this.loaded.get(grammar);
    if (!loaded) throw new Error(`The ${grammar} grammar was not loaded for ${source.file}.`);
    loaded.parser.reset();
    const tree = loaded.parser.parse(code, null, { progressCallback: () => Date.now() > deadline });
    try {
      return tree ? new Syntax(source, tree, loaded.namedTypes) : undefined;
    } finally {
      tree?.delete();
    }
  }
}

async function load(grammar: Grammar, folder: string): Promise<Loaded> {
  await Parser.init({ locateFile: (file) => path.join(folder, file) });
  const language = await Language.load(path.join(folder, `tree-sitter-${grammar}.wasm`));
  // The keyword `default` also serves as a name, in imports and exports.
  const namedTypes = language.types.map((type, id) =>
    language.nodeTypeIsNamed(id) || type === 'default' ? type : undefined,
  );
  namedTypes[ERROR_TYPE_ID] = 'ERROR';
  return { parser: new Parser().setLanguage(language), namedTypes };
}

function withStandIns(code: string): string {
  return UNKNOWN_SYNTAX.reduce((text, [form, fill]) => text.replace(form, ({ length }) => fill.repeat(length)), code);
}
