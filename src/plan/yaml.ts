import matter from 'gray-matter';

const MAX_LENGTH = 64 * 1024;

export function parseYaml(yaml: string): unknown {
  if (yaml.length > MAX_LENGTH) throw new Error('it is over the limit of 64 KB');
  // The library takes quadratic time over these.
  if (/\s{500}/.test(yaml)) throw new Error('it has a very long run of blank space');
  // We write the opening line ourselves, since `---js` would be executed. Passing options bypasses the cache.
  return matter(`---\n${yaml}\n---\n`, { language: 'yaml' }).data;
}
