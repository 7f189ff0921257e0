/** Each project's board. What agents are doing changes too often to redraw the whole workspace for. */
import * as vscode from 'vscode';
import { LOGGED_OUT } from '../../agent/find-claude';
import { isUnderWay, type BatchAction, type Board } from '../../plan/agents';
import type { Project } from '../../project/project';
import { boardOf } from '../../workflows/batch/board';
import type { Workspace } from '../workspace';

const PULSE_MS = 1000;

let boards = new Map<string, Board | undefined>();
const pulsed = new vscode.EventEmitter<void>();

/** Fires every second while agents are at work, whether or not anything is new. */
export const onDidPulse = pulsed.event;

export function boardAt(root: string): Board | undefined {
  return boards.get(root);
}

export function allows({ root }: Project, action: BatchAction): boolean {
  return boardAt(root)?.actions.includes(action) ?? false;
}

export function needsLogin(board: Board | undefined): boolean {
  return board?.news.message.includes(LOGGED_OUT) ?? false;
}

/** Register this first, so that whatever else follows the workspace finds the boards up to date. */
export function followBoards(workspace: Workspace): vscode.Disposable[] {
  let timer: NodeJS.Timeout | undefined;
  const read = (): void => {
    boards = new Map(workspace.projects.map((project) => [project.root, boardOf(project)]));
    const isAtWork = [...boards.values()].some(
      (board) => board && (isUnderWay(board) || board.agents.some(({ since }) => since)),
    );
    clearTimeout(timer);
    if (isAtWork) timer = setTimeout(pulse, PULSE_MS);
  };
  const pulse = (): void => {
    read();
    pulsed.fire();
  };
  return [workspace.follow(read), { dispose: () => clearTimeout(timer) }];
}
