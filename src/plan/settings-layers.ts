/** Lays settings over each other. All that is known about any one of them comes from the schema. */
import { configFrom, readSettings, settingNames, settingsFrom, type Config, type Given } from './config';
import type { Flaw } from './model';

export interface Layer {
  readonly from: 'user' | 'project' | 'local' | 'environment';
  /** The file or the variable. */
  readonly source: string;
  /** Nothing, if there is a flaw. */
  readonly given: Given;
  readonly flaw?: Flaw | undefined;
}

export interface Setting {
  /** Such as `max_agents` or `agents.builder.model`. */
  readonly key: string;
  /** `null` for one that is not set and has no default. */
  readonly value: unknown;
  readonly from: Layer['from'] | 'default';
  readonly source: string | null;
}

/** The user's file is outside the project, where nothing would notice a builder taking these away. */
export const PROJECT_ONLY: readonly string[] = ['checks'];

export function fileLayer(from: Layer['from'], source: string, text: string): Layer {
  const layer = { from, source, ...readSettings(text) };
  const stray = from === 'user' && PROJECT_ONLY.find((name) => name in layer.given);
  if (!stray) return layer;
  const line = text.slice(0, Math.max(0, text.indexOf(`"${stray}"`))).split('\n').length;
  return {
    ...layer,
    given: {},
    flaw: { line, message: `"${stray}" can only be set in a project. Move it to its config.json.` },
  };
}

/** One layer for each variable that is set, such as DIRECTOR_MAX_AGENTS. */
export function environmentLayers(environment: Readonly<Record<string, string | undefined>>): Layer[] {
  return settingNames().flatMap((name): Layer[] => {
    const source = `DIRECTOR_${name.toUpperCase()}`;
    const text = environment[source]?.trim();
    if (!text) return [];
    // The value is JSON, or else plain text, or else the one entry of a list: whichever the setting takes.
    const readings = [...(isJson(text) ? [text] : []), JSON.stringify(text), JSON.stringify([text])].map((json) =>
      readSettings(`{ "${name}": ${json} }`),
    );
    const { given } = readings.find((one) => !one.flaw && isTakenWhole(one.given)) ?? {};
    const message = readings[0]?.flaw?.message ?? `This is not a value that "${name}" takes. Correct it.`;
    return [{ from: 'environment', source, given: given ?? {}, flaw: given ? undefined : { message } }];
  });
}

/** `layers` are the weakest first. Groups of settings are merged key by key, and lists are replaced. */
export function layeredConfig(layers: readonly Layer[]): Config {
  return configFrom(merged(layers));
}

/** Every setting, with the layer that decided it. */
export function settingsOf(layers: readonly Layer[]): Setting[] {
  const values: Given = settingsFrom(merged(layers));
  const given = layers.map((layer) => new Map(leavesOf(layer.given)));
  return settingNames().flatMap((name) => {
    const leaves = leavesOf({ [name]: values[name] });
    return (leaves.length > 0 ? leaves : [[name, null] as const]).map(([key, value = null]): Setting => {
      const layer = layers.findLast((_, at) => JSON.stringify(given[at]?.get(key)) === JSON.stringify(value));
      return { key, value, from: layer?.from ?? 'default', source: layer?.source ?? null };
    });
  });
}

export function settingWords({ value, from, source }: Setting): { value: string; origin: string } {
  return { value: value === null ? 'not set' : JSON.stringify(value), origin: source ? `${from}: ${source}` : from };
}

function merged(layers: readonly Layer[]): Given {
  const over = (below: Given, above: Given): Given => ({
    ...below,
    ...Object.fromEntries(
      Object.entries(above).map(([key, value]) => {
        const under = below[key];
        return [key, isGroup(under) && isGroup(value) ? over(under, value) : value];
      }),
    ),
  });
  return layers.map(({ given }) => given).reduce(over, {});
}

function leavesOf(group: Given, prefix = ''): (readonly [key: string, value: unknown])[] {
  return Object.entries(group).flatMap(([key, value]) =>
    isGroup(value) ? leavesOf(value, `${prefix}${key}.`) : [[prefix + key, value] as const],
  );
}

/** The plugin's settings pass over what they do not understand, which a variable should not do in silence. */
function isTakenWhole(given: Given): boolean {
  const taken = new Map(leavesOf(settingsFrom(given)));
  return leavesOf(given).every(([key, value]) => JSON.stringify(taken.get(key)) === JSON.stringify(value));
}

function isGroup(value: unknown): value is Given {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function isJson(text: string): boolean {
  try {
    return JSON.parse(text) !== undefined;
  } catch {
    return false;
  }
}
