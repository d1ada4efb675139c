import { spawnSync } from 'node:child_process';
import { localTemplate } from '../../source/actions/assigns.ts';
import { expand, parseTemplate } from '../../source/actions/template.ts';
import { importRules } from '../../source/file-types/importers/import-rules.ts';
import { shippedTypes, withRules } from '../../source/file-types/merge.ts';
import { TypeList } from '../../source/file-types/type-list.ts';
import { standIns } from './programs.ts';

export const ruleSamples = {
  'IDer.prefs': `; Pictures first
CLASS=GIF_Picture SUFFIX=.gif OFFSET=0,474946 ACTION=Show SCREEN
CLASS="Größe Tune" NAME=(tune.#?|#?.tune) OFFSET=0,"FORM????TUNE" STACK=8000 PRI=50 FLAGS=AIQ ACTION=run >NIL: Show %s -LOOP
CLASS=Pair SUFFIX="two" NAME=a#? OFFSET=0,E310..01 PRI=-3 FLAGS=T ACTION=Show "a *"b*"" #? it's >RAM:log
CLASS=Other ACTION=AskTool
`,
  FileTypes: `# Sources
TYPE "Src Ada"   # the name
  SUBTYPE "Text"
  INSERTAFTER "Script"
  ICONNAME "def_ada"
  NAMEPATTERN "#?.ada"
ENDTYPE
TYPE "Größe"
  OPTNAMEPATTERN "#?.big"
  COMPAREBYTE $2 $00CAFE
  SEARCHBYTE "Why?"
  MATCHPATTERN 5 "st-??:"
ENDTYPE
`,
  ActionPrefs: `; Web pages
[0
%I=Globe
 %P=#?.(html|htm)
Größe;Show file://{f-};Ruler
]
[97;56
Rename ...;C:Show {f} {s;New name ?}
Erase ...;Show {f} {q;Sure ?;Yes|No}
]
[Odds and ends
View;Show $\\{HOME} \\{f} {f}
]
`,
  'DirMenu.cfg': `#PATHS ;places
Pix Work:pictures/ ;a folder
"Größe" "/srv/big files/"
Disk df0:
#ACTIONS
"Text" "Show -t"
Exe "run >nil: <nil:" ;quietly
Python Show
Unknown Show -u
`,
  'DArc-FileTypes': `DARC-FileTypes

Größe ;name
 FORM????ANIM#? ;pattern
 c:Show "%file" %fname %pname %fr "%pr" ;command

Guide
 #?@DATABASE#?
 Show %file
`,
};

export const readRuleText = (text) => importRules(Buffer.from(text));

const standardTypes = shippedTypes([
  { id: 'jpeg', aliases: ['fileid:97'], mime: ['image/jpeg'] },
  { id: 'python', parent: 'text', subtype: true, suffix: ['.py'] },
  { id: 'text', mime: ['text/*'] },
  { id: 'default', name: 'Default' },
]);

/** What a file is, by these rules in front of a few standard types. */
export function identifyBy(rules, name, head = '', mime = 'application/octet-stream') {
  const types = new TypeList(withRules(standardTypes, readRuleText(rules).types));
  return types.identify(name, { head, mime, text: mime.startsWith('text/'), executable: false });
}

/** The arguments that the program `Show` gets. Each question is answered with its title. */
export function argumentsOf({ run }, file) {
  const { folder } = standIns({ Show: `printf '%s\\0' "$@"` });
  const template = parseTemplate(localTemplate(run, { 'C:': folder, 'Work:': '/my work' }));
  const answers = new Map(template.questions.map((question) => [question, question.title]));
  const { prelude, code, values } = expand(template, [file], answers);
  const { stdout } = spawnSync('/bin/sh', ['-c', prelude + code, 'sh', ...values], {
    cwd: folder,
    env: { PATH: folder, HOME: folder, TOWN: 'San Remo' },
    encoding: 'utf8',
  });
  return stdout.split('\0').slice(0, -1);
}

export function iffChunk(id, data) {
  const size = Buffer.alloc(4);
  size.writeUInt32BE(data.length);
  return Buffer.concat([Buffer.from(id), size, data, Buffer.alloc(data.length % 2)]);
}

/** A datatype descriptor for pictures called "Dots". */
export function descriptor({ mask = [], pattern = '#?', flags = 0, chunks = [] }) {
  const header = Buffer.alloc(32 + mask.length * 2);
  header.writeUInt32BE(header.length, 0);
  header.writeUInt32BE(header.length + 5, 8);
  header.writeUInt32BE(32, 12);
  header.write('pictdots', 16);
  header.writeUInt16BE(mask.length, 24);
  header.writeUInt16BE(flags, 28);
  for (const [index, entry] of mask.entries()) header.writeInt16BE(entry, 32 + index * 2);
  const data = Buffer.concat([header, Buffer.from(`Dots\0${pattern}\0`)]);
  return iffChunk('FORM', Buffer.concat([Buffer.from('DTYP'), iffChunk('DTHD', data), ...chunks]));
}
