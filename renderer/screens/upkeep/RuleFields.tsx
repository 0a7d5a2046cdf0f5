import './upkeep.css';
import type { ReactNode } from 'react';
import type { UpkeepRules } from '#shared/upkeep-rules.ts';
import { AmountField, ParsedField, WORDS } from '../../components/forms/ParsedField.tsx';
import { SelectField, TextField, Toggle, type Controlled } from '../../components/forms/fields.tsx';

const WHEN_FULL = { 'drop-oldest': 'Delete the oldest', 'skip-new': 'Skip new ones' };

type Named<Value> = {
  [Name in keyof UpkeepRules]: Value extends UpkeepRules[Name] ? Name : never;
}[keyof UpkeepRules];

interface RuleFieldsProps {
  rules: UpkeepRules;
  problems: ReadonlyMap<PropertyKey | undefined, string>;
  onChange: (change: Partial<UpkeepRules>) => void;
}

export function RuleFields({ rules, problems, onChange }: RuleFieldsProps): ReactNode {
  const bind = <Name extends keyof UpkeepRules>(name: Name): Controlled<UpkeepRules[Name]> => ({
    value: rules[name],
    onChange: (value) => onChange({ [name]: value }),
  });
  const amount = (name: Named<null>, label: string, placeholder: string): ReactNode => (
    <AmountField {...{ label, placeholder }} {...bind(name)} error={problems.get(name)} />
  );
  const words = (name: Named<string[]>, label: string): ReactNode => (
    <ParsedField
      notation={WORDS}
      label={label}
      placeholder="Words, with commas"
      {...bind(name)}
      error={problems.get(name)}
    />
  );
  const tag = (name: Named<string>, label: string, placeholder: string): ReactNode => (
    <TextField {...{ label, placeholder }} {...bind(name)} error={problems.get(name)} />
  );
  return (
    <>
      <Toggle label="Download new episodes automatically" {...bind('auto_download')} />
      <div className="field-pair">
        {words('title_has', 'Only titles with')}
        {words('title_lacks', 'No titles with')}
      </div>
      <div className="field-pair">
        {amount('min_minutes', 'Shortest, in minutes', 'Any')}
        {amount('max_minutes', 'Longest, in minutes', 'Any')}
      </div>
      <div className="field-pair">
        {amount('keep', 'Episodes to keep', 'All')}
        {amount('show_budget_mb', 'MB for a show', 'No limit')}
        <SelectField label="At a limit" options={WHEN_FULL} {...bind('when_full')} />
      </div>
      <Toggle label="Delete an episode when it is played" {...bind('delete_played')} />
      {amount('delete_after_days', 'Days until a download is deleted', 'Never')}
      <div className="field-pair">
        {tag('tag_genre', 'Genre in MP3s', 'Podcast')}
        {tag('tag_artist', 'Artist in MP3s', 'The author')}
        {tag('tag_album', 'Album in MP3s', "The show's title")}
      </div>
    </>
  );
}
