import type { ComponentType, ReactNode } from 'react';
import {
  AmountField,
  ParsedField,
  WORDS,
  type Notation,
} from '../../components/forms/ParsedField.tsx';
import { SelectField, TextField, Toggle } from '../../components/forms/fields.tsx';
import { Announcements } from './Announcements.tsx';
import { TemplateField } from './TemplateField.tsx';
import type { Field, ProfileForm } from './form.ts';
import {
  AnnouncementPreview,
  AudioPreview,
  NamePreview,
  OrderPreview,
  PlaylistPreview,
  TagPreview,
} from './previews.tsx';

/** A list in which empty means that anything goes. */
function anyOr<Item>(read: (word: string) => Item): Notation<Item[] | null> {
  return {
    parse(text) {
      const words = text.split(/[\s,;]+/).filter(Boolean);
      return words.length === 0 ? null : words.map(read);
    },
    format: (items) => items?.join(', ') ?? '',
  };
}
const FORMATS = anyOr((word) => word.toLowerCase().replace(/^\*?\./, ''));
const RATES = anyOr(Number);

function Names({ field, text }: ProfileForm): ReactNode {
  return (
    <>
      <TemplateField {...text('filename_template')} />
      <div className="field-grid">
        <Toggle
          label="Use folders"
          hint="Otherwise every file goes in the top folder."
          {...field('preserve_structure')}
        />
        <Toggle
          label="Plain ASCII only"
          hint="For players that garble accents: é becomes e."
          {...field('ascii_only')}
        />
        <Toggle
          label="Transliterate other scripts"
          hint="Новости becomes Novosti."
          {...field('transliterate')}
        />
      </div>
      <div className="field-grid">
        <TextField
          label="Root folder"
          placeholder="The top folder"
          hint="Use a dedicated folder, such as MUSIC/Podcasts."
          {...text('root_folder')}
        />
        <AmountField
          label="Longest name"
          hint="In bytes, for each folder and file."
          {...field('max_filename_length')}
        />
        <AmountField
          label="Longest path"
          placeholder="No limit"
          hint="In bytes, from the device's root."
          {...field('max_path_length')}
        />
        <AmountField
          label="Folder depth"
          placeholder="No limit"
          hint="Deeper folders go into the file's name."
          {...field('max_folder_depth')}
        />
        <AmountField
          label="Files in a folder"
          placeholder="No limit"
          hint="The rest go into further folders."
          {...field('max_files_per_folder')}
        />
      </div>
    </>
  );
}

function Audio({ profile, problems, field }: ProfileForm): ReactNode {
  return (
    <>
      <div className="field-grid">
        <ParsedField
          notation={FORMATS}
          label="Accepted formats"
          placeholder="Any"
          hint="Such as mp3, m4a."
          {...field('accepted_formats')}
        />
        <ParsedField
          notation={RATES}
          label="Accepted sample rates"
          placeholder="Any"
          hint="In Hz, such as 44100, 48000."
          {...field('accepted_sample_rates')}
        />
        <AmountField
          label="Bit rate"
          placeholder="Automatic"
          hint="In kbit/s, for what is encoded."
          {...field('bitrate_kbps')}
        />
        <AmountField label="Speed" hint="From 0.5 to 4. The pitch is kept." {...field('speed')} />
        <AmountField
          label="Loudness"
          placeholder="As it is"
          hint="In LUFS. −16 suits speech."
          {...field('loudness_lufs')}
        />
      </div>
      <div className="field-grid">
        <Toggle label="Trim silence" {...field('trim_silence')} />
        <Toggle label="Mix down to mono" {...field('mono')} />
      </div>
      <Toggle
        label="Start where I stopped listening"
        hint="For episodes partly heard here or on the phone. Progress on the player itself changes no file."
        {...field('start_at_position')}
      />
      <div className="field-grid">
        <SelectField
          label="Split episodes"
          hint="For players that cannot seek."
          options={{ none: 'Never', chapters: 'By chapter', minutes: 'Every few minutes' }}
          {...field('split')}
        />
        {(profile.split === 'minutes' || problems.split_minutes) && (
          <AmountField
            label="Minutes in a part"
            hint="As heard, after a change of speed."
            {...field('split_minutes')}
          />
        )}
      </div>
    </>
  );
}

function Tags({ profile, problems, field, text }: ProfileForm): ReactNode {
  return (
    <>
      <TextField
        code
        label="Title tag"
        placeholder="{title}"
        hint="Takes the same tokens as a file name, such as {index:03} {title}."
        {...text('title_template')}
      />
      <Toggle
        label="Number the tracks by play order"
        hint="For players that sort by track number."
        {...field('number_tracks')}
      />
      <Toggle
        label="Correct track numbers that are out of order"
        hint="Keeps the feed’s numbers, except where they start again, as in a second season."
        {...field('correct_tracks')}
      />
      <div className="field-grid">
        <SelectField
          label="Tag version"
          options={{
            keep: 'As in the library',
            id3v1: 'ID3v1',
            'id3v2.3': 'ID3v2.3',
            'id3v2.4': 'ID3v2.4',
          }}
          {...field('tag_version')}
        />
        <SelectField
          label="Cover"
          options={{ keep: 'As in the library', none: 'None', jpeg: 'Baseline JPEG' }}
          {...field('cover')}
        />
        {(profile.cover === 'jpeg' || problems.cover_size) && (
          <AmountField
            label="Cover size"
            hint="The longer side, in pixels."
            {...field('cover_size')}
          />
        )}
      </div>
    </>
  );
}

function Order({ field }: ProfileForm): ReactNode {
  return (
    <>
      <SelectField
        label="Play order"
        hint="For copying, track numbers and each show's playlist."
        options={{
          oldest: 'Oldest first',
          newest: 'Newest first',
          show: 'Show by show, oldest first',
          name: 'By file name',
        }}
        {...field('play_order')}
      />
      <Toggle
        label="Keep each folder in play order"
        hint="For players that play in the order of copying. Files are moved into place, not copied again."
        {...field('keep_order')}
      />
    </>
  );
}

function Playlists({ profile, problems, field, text }: ProfileForm): ReactNode {
  const { playlist_folder: badFolder, playlist_base_path: badBase } = problems;
  return (
    <>
      <SelectField
        label="Playlist format"
        hint="A file is written for each show, for the queue and for each of your playlists."
        options={{ none: 'No playlists', m3u: 'M3U', m3u8: 'M3U8' }}
        {...field('playlist_format')}
      />
      {(profile.playlist_format !== 'none' || (badFolder ?? badBase)) && (
        <div className="field-grid">
          <SelectField
            label="Slash"
            options={{ '/': 'Forward (/)', '\\': 'Backward (\\)' }}
            {...field('playlist_slash')}
          />
          <SelectField
            label="Line end"
            options={{ lf: 'LF', crlf: 'CRLF' }}
            {...field('playlist_line_end')}
          />
          <SelectField
            label="Encoding"
            options={{
              'utf-8': 'UTF-8',
              'utf-8-bom': 'UTF-8 with BOM',
              'windows-1252': 'Windows-1252',
            }}
            {...field('playlist_encoding')}
          />
          <TextField
            label="Playlist folder"
            placeholder="The top folder"
            {...text('playlist_folder')}
          />
          <TextField
            label="Base path"
            placeholder="Relative paths"
            hint="Such as / or /sdcard."
            {...text('playlist_base_path')}
          />
        </div>
      )}
    </>
  );
}

function General({ field, text }: ProfileForm): ReactNode {
  return (
    <>
      <TextField label="Name" {...text('name')} />
      <TextField
        label="Use for devices whose path contains"
        hint="Applies without asking. The label is matched too, ignoring case."
        {...text('match_path_contains')}
      />
      <ParsedField
        notation={WORDS}
        label="Suggest for labels that contain"
        hint="Separated by commas. You are asked first."
        {...field('suggest_for_labels')}
      />
      <ParsedField
        notation={WORDS}
        label="Suggest for devices that hold"
        hint="Files or folders in the top folder, such as .rockbox."
        {...field('suggest_for_files')}
      />
    </>
  );
}

export interface ProfileSection {
  title: string;
  Fields: ComponentType<ProfileForm>;
  Preview?: ComponentType<ProfileForm>;
  /** The tab's fields that can be invalid, so that other tabs can point to the error. */
  checked: Field[];
}

/** The editor's tabs. */
export const PROFILE_SECTIONS: [ProfileSection, ...ProfileSection[]] = [
  {
    title: 'Files',
    Fields: Names,
    Preview: NamePreview,
    checked: [
      'filename_template',
      'root_folder',
      'max_filename_length',
      'max_path_length',
      'max_folder_depth',
      'max_files_per_folder',
    ],
  },
  {
    title: 'Audio',
    Fields: Audio,
    Preview: AudioPreview,
    checked: [
      'accepted_formats',
      'accepted_sample_rates',
      'bitrate_kbps',
      'speed',
      'loudness_lufs',
      'split_minutes',
    ],
  },
  {
    title: 'Voice',
    Fields: Announcements,
    Preview: AnnouncementPreview,
    checked: ['announce_template'],
  },
  { title: 'Tags', Fields: Tags, Preview: TagPreview, checked: ['title_template', 'cover_size'] },
  { title: 'Order', Fields: Order, Preview: OrderPreview, checked: [] },
  {
    title: 'Playlists',
    Fields: Playlists,
    Preview: PlaylistPreview,
    checked: ['playlist_folder', 'playlist_base_path'],
  },
  { title: 'General', Fields: General, checked: ['name'] },
];
