import type { ReactNode } from 'react';
import { STATE_ICONS } from '../../src/plan/appearance';
import { isFinished, type Item } from '../../src/plan/model';
import type { Board } from '../project-state';

export function Icon({ name, tone }: { name: string; tone?: string | undefined }): ReactNode {
  const [glyph, modifier] = name.split('~');
  const classes = ['codicon', `codicon-${glyph}`, modifier && `codicon-modifier-${modifier}`, tone && `tone ${tone}`];
  return <span className={classes.filter(Boolean).join(' ')} aria-hidden="true" />;
}

export function ItemIcon({ board, item }: { board: Board; item: Item }): ReactNode {
  const state = item.kind === 'task' ? board.lookOf(item).state : isFinished(item) && 'done';
  return state ? (
    <Icon name={STATE_ICONS[state]} tone={state} />
  ) : (
    <Icon name={item.kind === 'goal' ? 'milestone' : 'layers'} />
  );
}

interface IconButtonProps {
  readonly icon: string;
  readonly label: string;
  readonly onClick: () => void;
  /** For a button in a row, whose keys do the same. */
  readonly mouseOnly?: boolean;
}

export function IconButton({ icon, label, onClick, mouseOnly }: IconButtonProps): ReactNode {
  return (
    <button
      className="icon-button"
      title={label}
      aria-label={label}
      tabIndex={mouseOnly ? -1 : undefined}
      aria-hidden={mouseOnly}
      onClick={(event) => {
        event.stopPropagation();
        onClick();
      }}
    >
      <Icon name={icon} />
    </button>
  );
}
