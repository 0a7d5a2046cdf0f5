import { useState, type ReactNode } from 'react';
import { settingsSchema } from '#shared/contract/settings.ts';
import type { UpkeepReport } from '#shared/contract/upkeep.ts';
import { plural } from '#shared/format.ts';
import { changesFrom, ruleChangesSchema } from '#shared/upkeep-rules.ts';
import type { RuleChanges, UpkeepRules } from '#shared/upkeep-rules.ts';
import { core } from '../../api/core.ts';
import { Button } from '../../components/Button.tsx';
import { Notice } from '../../components/Notice.tsx';
import { AmountField } from '../../components/forms/ParsedField.tsx';
import { useSubmit } from '../../components/forms/use-submit.ts';
import { confirm } from '../../components/overlays/prompts.tsx';
import { toast } from '../../state/toasts.ts';
import { RuleFields } from './RuleFields.tsx';

const MAX_NAMED = 5;
const WHOLE_NUMBER = 'Give a whole number from 1 up, or nothing.';

/** True at once if nothing would be deleted. */
export async function confirmDeletions(
  { actions }: UpkeepReport,
  action: string,
): Promise<boolean> {
  const titles = actions.flatMap(({ kind, title }) => (kind === 'delete' ? `“${title}”` : []));
  if (titles.length === 0) return true;
  const more = titles.length > MAX_NAMED ? ` and ${titles.length - MAX_NAMED} more` : '';
  const body = `These rules delete ${titles.slice(0, MAX_NAMED).join(', ')}${more}.`;
  return confirm({ title: `Delete ${plural(titles.length, 'download')}?`, body, action });
}

function problemsOf(rules: UpkeepRules): Map<PropertyKey | undefined, string> {
  const issues = ruleChangesSchema.safeParse(rules).error?.issues ?? [];
  const problems = new Map(
    issues.map(({ path: [name] }) => {
      if (/^(title|tag)_/.test(String(name))) return [name, 'This is too long.'];
      return [name, /minutes/.test(String(name)) ? 'Give a number, or nothing.' : WHOLE_NUMBER];
    }),
  );
  if ((rules.min_minutes ?? 0) > (rules.max_minutes ?? Infinity))
    problems.set('max_minutes', 'This is less than the shortest.');
  return problems;
}

interface RulesFormProps {
  base: UpkeepRules;
  saved: RuleChanges;
  showId?: string;
  /** Given for the defaults, whose form holds the budget of the whole library too. */
  diskBudgetMb?: number | null;
  save: (rules: RuleChanges, diskBudgetMb?: number | null) => Promise<unknown>;
}

/** Saves only on request, since a half-typed number could delete files. */
export function RulesForm({ base, saved, showId, save, ...given }: RulesFormProps): ReactNode {
  const [draft, setDraft] = useState<UpkeepRules | null>(null);
  const [diskBudgetMb = given.diskBudgetMb, setBudget] = useState<number | null>();
  const rules = draft ?? { ...base, ...saved };
  const changes = changesFrom(base, rules);
  const problems = problemsOf(rules);
  if (!settingsSchema.shape.disk_budget_mb.safeParse(diskBudgetMb).success)
    problems.set('budget', WHOLE_NUMBER);
  const isEdited = draft !== null || diskBudgetMb !== given.diskBudgetMb;
  function discard(): void {
    setDraft(null);
    setBudget(undefined);
  }
  const { submit, isBusy, error } = useSubmit(async () => {
    const plan = await core.call('upkeep.plan', {
      draft: { showId, rules: changes, diskBudgetMb },
    });
    if (!(await confirmDeletions(plan, 'Save and delete'))) return;
    await save(changes, diskBudgetMb);
    discard();
    toast('The rules are saved.');
  });
  return (
    <form className="stack" aria-label="Download and clean-up rules" onSubmit={submit}>
      <RuleFields {...{ rules, problems }} onChange={(next) => setDraft({ ...rules, ...next })} />
      {diskBudgetMb !== undefined && (
        <AmountField
          label="Disk budget for all shows, in MB"
          placeholder="No limit"
          hint="Played episodes are deleted first, then the oldest. A copy on a player stays there."
          value={diskBudgetMb}
          onChange={setBudget}
          error={problems.get('budget')}
        />
      )}
      {error && <Notice tone="error">{error}</Notice>}
      <div className="row wrap">
        {isEdited && (
          <Button type="submit" variant="primary" isPending={isBusy} isDisabled={problems.size > 0}>
            Save rules
          </Button>
        )}
        {isEdited && <Button onPress={discard}>Discard changes</Button>}
        {showId !== undefined && Object.keys(changes).length > 0 && (
          <Button variant="link" onPress={() => setDraft(base)}>
            Follow the defaults
          </Button>
        )}
      </div>
    </form>
  );
}
