import strftime from 'strftime';
import { AppError } from '#shared/errors.ts';

type Format = (time: string | null | undefined) => string | null;

export interface DateFormats {
  /** RFC 822, for RSS. */
  mail: Format;
  iso: Format;
}

export function dateFormats(timeZone: string): DateFormats {
  let zone: Intl.DateTimeFormat;
  try {
    zone = new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
  } catch {
    throw new AppError(
      'invalid-input',
      `"${timeZone}" is not a time zone. Give one such as Europe/Oslo or UTC.`,
    );
  }
  const inZone =
    (pattern: (date: Date) => string): Format =>
    (time) => {
      if (time === null || time === undefined) return null;
      const date = new Date(time);
      const [, sign = '+', hours = '00', minutes = '00'] =
        /GMT([+−-])(\d\d):(\d\d)/.exec(zone.format(date)) ?? [];
      const offset = (sign === '+' ? 1 : -1) * (Number(hours) * 60 + Number(minutes));
      const clock = strftime.utc()(pattern(date), new Date(date.getTime() + offset * 60_000));
      return clock
        .replace('<sign>', sign === '+' ? '+' : '-')
        .replace('<hours>', hours)
        .replace('<minutes>', minutes);
    };
  return {
    mail: inZone(() => '%a, %d %b %Y %H:%M:%S <sign><hours><minutes>'),
    iso: inZone(
      (date) =>
        `%Y-%m-%dT%H:%M:%S${date.getUTCMilliseconds() === 0 ? '' : '.%L'}<sign><hours>:<minutes>`,
    ),
  };
}
