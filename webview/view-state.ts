/** How the user has arranged the dashboard. VS Code keeps it while the tab is hidden, and across a reload. */
import { create } from 'zustand';
import type { Size } from '../src/plan/model';
import type { ViewName } from '../src/protocol/to-dashboard';
import { host } from './host';

export type Column = 'waiting' | 'ready' | 'building' | 'done';

export interface ViewState {
  readonly root: string | undefined;
  readonly view: ViewName;
  readonly selected: string | undefined;
  readonly layout: 'outline' | 'board';
  readonly search: string;
  /** An empty list lets everything through. */
  readonly columns: readonly Column[];
  readonly sizes: readonly Size[];
  /** Goals and steps that the user opened or closed, by key. The others follow their progress. */
  readonly outlineOpen: Readonly<Record<string, boolean>>;
  readonly graphOpen: Readonly<Record<string, boolean>>;
  readonly viewport: { x: number; y: number; zoom: number } | undefined;
  readonly scrolled: Readonly<Record<string, number>>;
  /** Each as `proposal/change`. */
  readonly unticked: readonly string[];
  readonly comment: string;
  /** What the user is writing to agents, by run. */
  readonly replies: Readonly<Record<string, string>>;
}

export const FRESH_VIEW: ViewState = {
  root: undefined,
  view: 'overview',
  selected: undefined,
  layout: 'outline',
  search: '',
  columns: [],
  sizes: [],
  outlineOpen: {},
  graphOpen: {},
  viewport: undefined,
  scrolled: {},
  unticked: [],
  comment: '',
  replies: {},
};

export const useView = create<ViewState>(() => ({ ...FRESH_VIEW, ...(host.getState() as Partial<ViewState>) }));

useView.subscribe((state) => host.setState(state));

export const setView = useView.setState;

export function select(key: string | undefined): void {
  if (useView.getState().selected === key) return;
  setView({ selected: key });
  host.postMessage({ type: 'select', key });
}

export function setOpen(where: 'outlineOpen' | 'graphOpen', keys: readonly string[], isOpen: boolean): void {
  setView((state) => ({ [where]: { ...state[where], ...Object.fromEntries(keys.map((key) => [key, isOpen])) } }));
}

export function toggled<Value>(values: readonly Value[], value: Value): Value[] {
  return values.includes(value) ? values.filter((one) => one !== value) : [...values, value];
}
