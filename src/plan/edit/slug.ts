const MAX_WORDS = 4;
const MAX_LENGTH = 40;
const ONE_BY_ONE = 16;
const SMALL_WORDS = new Set('a an and are as at be by can for from in into is it of on or the to with'.split(' '));

/** A name for a file or folder that every file system takes, from a title in any script. */
export function slugFrom(title: string, fallback: string): string {
  const words =
    title
      .normalize('NFKD')
      .toLowerCase()
      .replace(/(?<=\p{Script=Latin})\p{M}+|['’]|\p{Default_Ignorable_Code_Point}/gu, '')
      .normalize()
      .match(/[\p{L}\p{N}][\p{L}\p{N}\p{M}]*/gu) ?? [];
  const telling = words.filter((word) => !SMALL_WORDS.has(word));
  const slug = (telling.length > 1 ? telling : words).slice(0, MAX_WORDS).join('-');
  return Array.from(slug).slice(0, MAX_LENGTH).join('').replace(/-$/, '') || fallback;
}

export function freeSlug(slug: string, isTaken: (slug: string) => boolean): string {
  if (!isTaken(slug)) return slug;
  // By doubling and then halving, since an import can bring thousands with one title.
  let [taken, free] = [1, 2];
  while (isTaken(`${slug}-${free}`)) [taken, free] = [free, free < ONE_BY_ONE ? free + 1 : 2 * free];
  while (free - taken > 1) {
    const middle = Math.floor((taken + free) / 2);
    if (isTaken(`${slug}-${middle}`)) taken = middle;
    else free = middle;
  }
  return `${slug}-${free}`;
}
