const dayAndMonth = new Intl.DateTimeFormat(undefined, { day: 'numeric', month: 'short' });
const fullDate = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium' });
const clock = new Intl.DateTimeFormat(undefined, { timeStyle: 'short' });

/** Leaves out the present year. */
export function formatDate(time: string): string {
  const date = new Date(time);
  return (date.getFullYear() === new Date().getFullYear() ? dayAndMonth : fullDate).format(date);
}

export function formatMoment(time: string): string {
  const date = new Date(time);
  const day = date.toDateString() === new Date().toDateString() ? 'today' : formatDate(time);
  return `${day} at ${clock.format(date)}`;
}
