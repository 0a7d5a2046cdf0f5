import type { Payment } from '#shared/contract/extras/value.ts';

const COLUMNS = {
  time: 'at',
  kind: 'kind',
  state: 'state',
  show: 'showTitle',
  episode: 'episodeTitle',
  recipient: 'name',
  address: 'address',
  msat: 'msat',
  routing_fee_msat: 'feeMsat',
  message: 'message',
  note: 'note',
  payment_hash: 'paymentHash',
} satisfies Record<string, keyof Payment>;

/** After a semicolon too, since spreadsheets in many countries start a cell there. */
const FORMULA_START = /(^|;)(?=[\s"\p{Cf}]*[=+\-@＝＋－＠])/gu;

function cell(value: string | number | null): string {
  if (typeof value !== 'string') return String(value ?? '');
  const text = value.replace(/\p{Cc}+/gu, ' ').replace(FORMULA_START, "$1'");
  return `"${text.replaceAll('"', '""')}"`;
}

/** With a byte order mark, without which Excel misreads UTF-8. */
export function ledgerCsv(payments: readonly Payment[]): string {
  const rows = payments.map((payment) => Object.values(COLUMNS).map((key) => cell(payment[key])));
  return `\uFEFF${[Object.keys(COLUMNS), ...rows].map((row) => `${row.join(',')}\r\n`).join('')}`;
}
