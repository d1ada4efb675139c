import { activeChain } from '../../source/app/commands/chain.ts';
import { shippedPath } from '../../source/base/folders.ts';
import { keyVocabulary } from '../../source/cli/features.ts';
import { ConfigFile } from '../../source/settings/config-file.ts';
import { passDown } from '../../source/settings/keymap/chain.ts';
import { buildKeymap } from '../../source/settings/keymap/keymap.ts';
import { Decoder } from '../../source/terminal/decoder/decoder.ts';
import { scratchFolder } from './scratch.ts';

/** The strokes that these bytes from a terminal stand for. */
export function strokesOf(bytes) {
  const decoder = new Decoder('xterm');
  return [...decoder.feed(bytes), ...decoder.expire()].map((input) => ({
    ...input,
    eventClass: 'rawkey',
  }));
}

/** The shipped keys, with a preset and the text of a user's file laid over them. */
export function loadKeys({ preset, user } = {}) {
  const paths = [shippedPath('config/keys.toml')];
  if (preset) paths.push(shippedPath(`config/keys-${preset}.toml`));
  if (user) paths.push(`${scratchFolder({ 'keys.toml': user })}/keys.toml`);
  const problems = [];
  const keymap = buildKeymap(
    paths.map((path) => new ConfigFile(path, problems)),
    keyVocabulary,
  );
  const commandFor = (bytes, window) => {
    const taken = passDown(
      activeChain({ keymap, windows: window ? [{ kind: window }] : [] }),
      strokesOf(bytes),
    );
    return taken?.command ?? taken;
  };
  return { keymap, problems, commandFor };
}
