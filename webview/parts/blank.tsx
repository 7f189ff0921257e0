/** What shows when there is nothing else to: empty, loading and failed. */
import { Component, type ReactNode } from 'react';
import { act } from '../host';
import type { Board } from '../project-state';
import { Details } from './details';
import { Icon } from './icons';
import { Button, Spinner } from './toolkit';

export function Blank(props: { icon: string; title: string; text: string; children?: ReactNode }): ReactNode {
  return (
    <div className="blank">
      <Icon name={props.icon} />
      <h2>{props.title}</h2>
      <p>{props.text}</p>
      {props.children}
    </div>
  );
}

export function Loading(): ReactNode {
  return (
    <div className="blank late">
      <Spinner />
      <p>Reading the plan…</p>
    </div>
  );
}

export function NoGoals({ board: { next, whole } }: { board: Board }): ReactNode {
  return (
    <Blank
      icon="milestone"
      title={whole.goals.length > 0 ? 'Every goal is archived' : 'No goals yet'}
      text={next.reason}
    >
      <Button onClick={() => act(next.action)}>{next.label}</Button>
    </Blank>
  );
}

export class CatchErrors extends Component<{ children: ReactNode }, { error?: unknown }> {
  override state: { error?: unknown } = {};

  static getDerivedStateFromError(error: unknown): { error: unknown } {
    return { error };
  }

  override render(): ReactNode {
    const { error } = this.state;
    if (error === undefined) return this.props.children;
    return (
      <Blank icon="error" title="This could not be shown" text="Your plan is safe. The other views may still work.">
        <Button onClick={() => this.setState({ error: undefined })}>Try Again</Button>
        <Details text={error instanceof Error ? error.stack : typeof error} />
      </Blank>
    );
  }
}
