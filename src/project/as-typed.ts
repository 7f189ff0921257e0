import { reassemble } from '../plan/health/reassemble';
import { parseItemFile } from '../plan/item-file';
import type { Item, ItemFile, Plan } from '../plan/model';
import type { Files } from './disk';
import { PlanReader } from './plan-reader';
import { Project } from './project';

/** The project with the unsaved text of editors in place of those files. No other file is read again. */
export function asTyped(project: Project, typed: ReadonlyMap<string, string>): Project {
  if (typed.size === 0) return project;
  const files: Files = {
    list: (folder) => project.files.list(folder),
    read: (file) => (typed.has(file) ? Buffer.from(typed.get(file) ?? '') : project.files.read(file)),
  };
  const plan = retyped(project, typed);
  class Known extends PlanReader {
    override read(): Plan {
      return plan;
    }
  }
  return new Project(project.root, files, new Known());
}

function retyped(project: Project, typed: ReadonlyMap<string, string>): Plan {
  const { plan } = project;
  const sources = new Map<Item, ItemFile>();
  for (const [file, text] of typed) {
    const item = project.itemAt(file);
    const source = parseItemFile(text);
    // Most typing changes nothing that the plan is made of.
    if (item?.file === file && JSON.stringify(source) !== JSON.stringify(item.source)) sources.set(item, source);
  }
  if (sources.size === 0) return plan;
  const inFolders = plan.problems.filter((problem) => problem.line === undefined || problem.kind === 'twin');
  return reassemble(plan, { source: (item) => sources.get(item) ?? item.source }, inFolders);
}
