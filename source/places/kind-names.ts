import { message, type Phrase, phrase } from '../base/messages.ts';
import type { EntryKind } from './listing.ts';

const kindNames: Readonly<Record<EntryKind, Phrase>> = {
  file: phrase('File'),
  folder: phrase('Folder'),
  link: phrase('Link'),
  'folder-link': phrase('Link to a folder'),
  'broken-link': phrase('Broken link'),
  pipe: phrase('Named pipe'),
  socket: phrase('Socket'),
  'character-device': phrase('Character device'),
  'block-device': phrase('Block device'),
};

export function describeKind(kind: EntryKind): string {
  return message(kindNames[kind]);
}
