/** What a file is, as far as its path tells. */ import { nameOf } from './paths';

export type Role = 'source' | 'test' | 'example';

const TEST =
  /(?:^|\/)(?:tests?|specs?|e2e|cypress|__tests__|_*mocks_*|test[-_]?(?:utils|helpers))\/|[._-](?:test|spec|cy|test-d)\.\w+$|(?:^|\/)(?:test_[^/]*|tests?|conftest|setupTests)\.\w+$/;
const EXAMPLE =
  /(?:^|\/)(?:examples?|samples?|demos?|docs?|playground|stories|snippets|scaffolds?|blueprints\/[^/]+\/files)\/|\.stor(?:y|ies)\.\w+$/;
const TEMPLATE = /(?:^|\/)(?:\w+_)?templates?(?:-[^/]+)?\/.*\.(?!html?$)\w+$/;

export function roleOf(file: string): Role {
  if (TEST.test(file)) return 'test';
  return EXAMPLE.test(file) || TEMPLATE.test(file) ? 'example' : 'source';
}

export function isTypeStub(file: string): boolean {
  return /\.d\.[cm]?ts$|\.pyi$/.test(file);
}

export function isMarkup(file: string): boolean {
  return /\.(?:vue|svelte|astro|html?)$/i.test(file);
}

export function isPython(file: string): boolean {
  return /\.pyi?$/i.test(file);
}

/** In a language that the scan has no grammar for. */
export function isOtherCode(file: string): boolean {
  return /\.(?:go|rs|java|kts?|scala|swift|[ch]|[ch]pp|cc|cs|mm?|rb|php|dart|exs?|erl|hs|lua|pl|r|jl|zig|sh|bash|ps1|sql)$/i.test(
    file,
  );
}

export function isProse(file: string): boolean {
  return /\.(?:md|markdown|rst|txt|adoc)$|(?:^|\/)(?:LICEN[CS]E|CHANGELOG|NOTICE|AUTHORS)$/i.test(file);
}

/** Files that tell a tool how to build, serve or test the project. */
export function isConfig(file: string): boolean {
  return /(?:^|[.-])(?:config|conf)(?:\.[\w-]+)*\.\w+$|^\.\w+rc(?:\.\w+)?$|^(?:webpack|rollup|esbuild|gulpfile|gruntfile|deno|import[-_]?map|vercel|netlify)\b/i.test(
    nameOf(file),
  );
}

/** Paths that a build writes, and that a fresh copy of the project may lack. */
export function isBuilt(file: string): boolean {
  return /(?:^|\/)(?:dist|build|out|pkg|gen|target|compiled|vendor|node_modules|\.[\w-]+|[$+]types)(?:\/|\.js$|$)|generated|[._]gen\b|_pb2?(?:_grpc)?\b|\.(?:node|wasm)$|(?:^|\/)_*version_*(?:\.\w+)?$|aws-exports|amplify_outputs/i.test(
    file,
  );
}
