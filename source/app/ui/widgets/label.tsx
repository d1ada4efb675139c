import { Text } from 'ink';
import { type ReactElement, useContext } from 'react';
import { sanitize } from '../../../base/glyphs.ts';
import type { Role } from '../../../settings/theme-file.ts';
import { channelsOf, paletteIndex } from '../../../terminal/color.ts';
import { attributes } from '../../../terminal/style.ts';
import { LayerContext } from '../ink/surface.tsx';

/** Fixed text in a theme's style. Ink keeps every text for ever, so names belong on a surface. */
export function Label({ look, children }: { look: Role; children: string }): ReactElement {
  const { foreground = 0, attributes: bits = 0 } =
    useContext(LayerContext)?.theme.styles[look] ?? {};
  const index = paletteIndex(foreground);
  const color = index === undefined ? `rgb(${channelsOf(foreground).join()})` : `ansi256(${index})`;
  return (
    <Text
      wrap="truncate"
      color={foreground ? color : undefined}
      bold={Boolean(bits & attributes.bold)}
      dimColor={Boolean(bits & attributes.dim)}
    >
      {sanitize(children)}
    </Text>
  );
}
