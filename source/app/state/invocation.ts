/** Each feature adds the names of its commands, under its own. */
// biome-ignore lint/suspicious/noEmptyInterface: it is filled by declaration merging
export interface CommandNames {}

export type CommandName = CommandNames[keyof CommandNames];

/** As it is typed into the palette. */
export type CommandLine = CommandName | `${CommandName} ${string}`;

/** A command's name and its arguments, already apart. */
export type Invocation = readonly [name: CommandName, ...values: string[]];

/** Runs commands in turn. */
export type Run = (...invocations: Invocation[]) => void;
