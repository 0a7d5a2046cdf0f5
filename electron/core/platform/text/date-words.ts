/** Hours from UTC. Where a name has several meanings, the one that feeds mostly intend. */
const ZONES = new Map(
  `z 0,ut 0,utc 0,gmt 0,wet 0,west 1,bst 1,cet 1,met 1,mez 1,wat 1,cest 2,mest 2,mesz 2,eet 2,sast 2,cat 2,
   eest 3,msk 3,eat 3,idt 3,trt 3,msd 4,gst 4,pkt 5,ist 5.5,ict 7,wib 7,hkt 8,sgt 8,pht 8,awst 8,jst 9,kst 9,
   acst 9.5,acdt 10.5,aest 10,aedt 11,nzst 12,nzdt 13,ndt -2.5,nst -3.5,brt -3,brst -2,art -3,adt -3,ast -4,
   edt -4,est -5,et -5,cdt -5,cst -6,ct -6,mdt -6,mst -7,mt -7,pdt -7,pst -8,pt -8,akdt -8,akst -9,hst -10`
    .split(/,\s*/)
    .map((zone) => zone.split(' '))
    .map(([name, hours]) => [name, Number(hours) * 60]),
);

/** Where two languages share a word, the earlier one decides. */
const LOCALES = 'de fr es it pt nl sv da nb fi pl cs sk hu ro tr el ru uk bg ca id hr'.split(' ');
const ENGLISH =
  'january february march april may june july august september october november december'.split(
    ' ',
  );

const plain = (word: string): string => word.normalize('NFD').replace(/\P{L}/gu, '').toLowerCase();

let localisedMonths: Map<string, number> | undefined;

export function zoneOffsetMinutes(word: string): number | undefined {
  return ZONES.get(word);
}

/** From 1. */
export function monthOf(word: string): number | undefined {
  const english = ENGLISH.findIndex((name) => name.startsWith(word));
  if (english !== -1) return english + 1;
  // Building the table takes tens of milliseconds, which an English weekday must not cost.
  if (/^(mon|tue|wed|thu|fri|sat|sun)/.test(word) || ZONES.has(word)) return undefined;
  localisedMonths ??= listLocalisedMonths();
  return localisedMonths.get(plain(word));
}

function listLocalisedMonths(): Map<string, number> {
  const months = new Map([
    ['mrz', 3],
    ['fev', 2],
    ['aou', 8],
  ]);
  const styles = (['long', 'short'] as const).flatMap((month) => [
    { month },
    { month, day: 'numeric' as const },
  ]);
  for (const locale of LOCALES) {
    for (const style of styles) {
      const format = new Intl.DateTimeFormat(locale, { ...style, timeZone: 'UTC' });
      for (let month = 1; month <= 12; month += 1) {
        const parts = format.formatToParts(Date.UTC(2001, month - 1, 1));
        const name = plain(
          parts.find(({ type }) => type === 'month')?.value.replace(/^d(e |’)/, '') ?? '',
        );
        if (!months.has(name)) months.set(name, month);
      }
    }
  }
  return months;
}
