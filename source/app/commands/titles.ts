import { type Phrase, phrase } from '../../base/messages.ts';
import type { Movement } from '../state/cursor.ts';

/** Shared by every command that moves through rows. */
export const movementTitles: Readonly<Record<Movement, Phrase>> = {
  down: phrase('Down'),
  up: phrase('Up'),
  top: phrase('To the top'),
  bottom: phrase('To the bottom'),
  'page-down': phrase('Page down'),
  'page-up': phrase('Page up'),
  'half-down': phrase('Half a page down'),
  'half-up': phrase('Half a page up'),
  'ten-down': phrase('Ten rows down'),
  'ten-up': phrase('Ten rows up'),
};
