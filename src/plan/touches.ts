/** Whether two tasks could change the same file, going by their globs. In doubt, they could. */

/** Past this many spellings of one glob, it is taken to match everything. */
const MOST_ALTERNATIVES = 64;
const MOST_CHARACTERS = 1000;

/** The first of `these` that shares a file with one of `those`. A folder stands for all that is in it. */
export function firstOverlap(these: readonly string[], those: readonly string[]): string | undefined {
  const others = those.flatMap(pathsOf);
  return these.find((glob) => pathsOf(glob).some((one) => others.some((other) => meet(one, other, '**', namesMeet))));
}

function pathsOf(glob: string): string[][] {
  if (glob.startsWith('!')) return [];
  const spellings = glob.length > MOST_CHARACTERS ? undefined : expand(glob.toLowerCase().replaceAll('\\', '/'));
  return (spellings ?? ['**']).map((spelling) => {
    const names = spelling.split('/').filter((name) => name && name !== '.');
    const last = names.at(-1) ?? '';
    // People write `*.css` for every such file, wherever it is.
    const anywhere = names.length === 1 && last.startsWith('*') ? ['**'] : [];
    return [...anywhere, ...names, ...(/.\.[\w*?]+$/.test(last) && /[*?]/.test(last) ? [] : ['**'])];
  });
}

function expand(glob: string): string[] | undefined {
  const spellings = [glob];
  for (let at = 0; at < spellings.length;) {
    const [, before, choices = '', after = ''] = /^(.*?)\{([^{}]*)\}(.*)$/s.exec(spellings[at] ?? '') ?? [];
    if (before === undefined) at++;
    else spellings.splice(at, 1, ...choices.split(',').map((choice) => before + choice + after));
    if (spellings.length > MOST_ALTERNATIVES) return undefined;
  }
  return spellings;
}

/** `[id]` is a character class to some and a route's folder to others, so it counts as anything. */
function namesMeet(a: string, b: string): boolean {
  const letters = (name: string): string[] => Array.from(name.replace(/\[[^\]]*\]/g, '*'));
  return meet(letters(a), letters(b), '*', (x, y) => x === y || x === '?' || y === '?');
}

/** True if some sequence fits both patterns, in which `any` stands for any number of parts. */
function meet(
  a: readonly string[],
  b: readonly string[],
  any: string,
  fit: (x: string, y: string) => boolean,
): boolean {
  const place = (i: number, j: number): number => i * (b.length + 1) + j;
  const reached = new Set([0]);
  for (const at of reached) {
    const [i, j] = [Math.floor(at / (b.length + 1)), at % (b.length + 1)];
    const [x, y] = [a[i], b[j]];
    if (x === any || y === any) {
      if (x !== undefined) reached.add(place(i + 1, j));
      if (y !== undefined) reached.add(place(i, j + 1));
    } else if (x !== undefined && y !== undefined && fit(x, y)) {
      reached.add(place(i + 1, j + 1));
    }
  }
  return reached.has(place(a.length, b.length));
}
