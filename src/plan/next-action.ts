/** The one thing that is most worth doing now. A door turns `action` into its own command. */
export interface NextAction {
  readonly action:
    | 'review'
    | 'showTerminal'
    | 'showAgents'
    | 'continueBuild'
    | 'buildTask'
    | 'checkHealth'
    | 'onboard'
    | 'blueprint'
    | 'pivot'
    | 'brainstorm'
    | 'quick'
    | 'captureIdea';
  /** For a button, and a sentence to stand beside it. */
  readonly label: string;
  readonly reason: string;
  /** The goal, step or task concerned. */
  readonly key?: string;
}
