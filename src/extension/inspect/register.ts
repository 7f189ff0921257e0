import * as vscode from 'vscode';
import { checklistOffer } from '../../plan/inspection/report';
import { isFinished } from '../../plan/model';
import { execute, register, type CommandId } from '../commands';
import { notify } from '../messages';
import type { Workspace } from '../workspace';
import type { Inspector } from './inspector';
import { publishFindings } from './problems';
import { followResults } from './results';

const COMMANDS = [
  'inspect',
  'inspectOther',
  'reviewCode',
  'checkRules',
  'draftSpecs',
  'tidyUp',
  'renameInCode',
  'stopInspecting',
  'fixFindings',
  'findingToTask',
  'findingToIdea',
  'dismissFinding',
  'openPlace',
] as const;

export function registerInspections(workspace: Workspace, cliScript: string): vscode.Disposable[] {
  let inspector: Promise<Inspector> | undefined;
  const load = (): Promise<Inspector> =>
    (inspector ??= import('./inspector').then(({ Inspector }) => new Inspector(workspace, cliScript)));
  return [
    ...COMMANDS.map((name) =>
      register(`director.${name}` satisfies CommandId, async (target) => (await load())[name](target)),
    ),
    ...followResults(workspace),
    ...publishFindings(workspace),
    offerChecklists(workspace),
    { dispose: () => void inspector?.then((loaded) => loaded.dispose()) },
  ];
}

/** When a step or goal becomes finished, however that came about. A goal's offer stands for its last step's. */
function offerChecklists(workspace: Workspace): vscode.Disposable {
  const unfinished = new Map<string, Set<string>>();
  return workspace.follow(() => {
    for (const { root, plan } of workspace.projects) {
      const items = [...plan.goals, ...plan.steps];
      const item = items.find((one) => isFinished(one) && unfinished.get(root)?.has(one.slugPath));
      unfinished.set(root, new Set(items.filter((one) => !isFinished(one)).map(({ slugPath }) => slugPath)));
      if (item && vscode.workspace.isTrusted)
        notify('info', checklistOffer(item), { 'Try It': () => execute('director.inspect', { root, key: item.key }) });
    }
  });
}
