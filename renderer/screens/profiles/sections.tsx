import type { ComponentType, ReactNode } from 'react';
import { WORDS, type Notation } from '../../components/ParsedField.tsx';
import { Amount, Choice, Flag, Parsed, Text, type Field, type ProfileForm } from './form.tsx';
import {
  AudioPreview,
  NamePreview,
  OrderPreview,
  PlaylistPreview,
  TagPreview,
} from './previews.tsx';
import { TemplateField } from './TemplateField.tsx';

interface Props {
  form: ProfileForm;
}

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

function Names({ form }: Props): ReactNode {
  return (
    <>
      <TemplateField
        value={form.profile.filename_template}
        onChange={(template) => form.change({ filename_template: template })}
      />
      <div className="field-grid">
        <Flag
          form={form}
          field="preserve_structure"
          label="Use folders"
          hint="Otherwise every file goes in the top folder."
        />
        <Flag
          form={form}
          field="ascii_only"
          label="Plain ASCII only"
          hint="For players that garble accents: é becomes e."
        />
        <Flag
          form={form}
          field="transliterate"
          label="Transliterate other scripts"
          hint="Новости becomes Novosti."
        />
      </div>
      <div className="field-grid">
        <Text
          form={form}
          field="root_folder"
          label="Root folder"
          placeholder="The top folder"
          hint="Best one of its own, such as MUSIC/Podcasts."
        />
        <Amount
          form={form}
          field="max_filename_length"
          label="Longest name"
          hint="In bytes, for each folder and file."
        />
        <Amount
          form={form}
          field="max_path_length"
          label="Longest path"
          placeholder="No limit"
          hint="In bytes, from the device's root."
        />
        <Amount
          form={form}
          field="max_folder_depth"
          label="Folder depth"
          placeholder="No limit"
          hint="Deeper folders go into the file's name."
        />
        <Amount
          form={form}
          field="max_files_per_folder"
          label="Files in a folder"
          placeholder="No limit"
          hint="The rest go into further folders."
        />
      </div>
    </>
  );
}

function Audio({ form }: Props): ReactNode {
  return (
    <>
      <div className="field-grid">
        <Parsed
          form={form}
          field="accepted_formats"
          notation={FORMATS}
          label="Accepted formats"
          placeholder="Any"
          hint="Such as mp3, m4a."
        />
        <Parsed
          form={form}
          field="accepted_sample_rates"
          notation={RATES}
          label="Accepted sample rates"
          placeholder="Any"
          hint="In Hz, such as 44100, 48000."
        />
        <Amount
          form={form}
          field="bitrate_kbps"
          label="Bit rate"
          placeholder="Automatic"
          hint="In kbit/s, for what is encoded."
        />
        <Amount form={form} field="speed" label="Speed" hint="From 0.5 to 4. The pitch is kept." />
        <Amount
          form={form}
          field="loudness_lufs"
          label="Loudness"
          placeholder="As it is"
          hint="In LUFS. −16 suits speech."
        />
      </div>
      <div className="field-grid">
        <Flag form={form} field="trim_silence" label="Trim silence" />
        <Flag form={form} field="mono" label="Mix down to mono" />
      </div>
      <div className="field-grid">
        <Choice
          form={form}
          field="split"
          label="Split episodes"
          hint="For players that cannot seek."
          choices={{ none: 'Never', chapters: 'By chapter', minutes: 'Every few minutes' }}
        />
        {(form.profile.split === 'minutes' || form.problems.split_minutes) && (
          <Amount
            form={form}
            field="split_minutes"
            label="Minutes in a part"
            hint="As heard, after a change of speed."
          />
        )}
      </div>
    </>
  );
}

function Tags({ form }: Props): ReactNode {
  return (
    <>
      <Text
        code
        form={form}
        field="title_template"
        label="Title tag"
        placeholder="{title}"
        hint="It takes the tokens of a file name, such as {index:03} {title}."
      />
      <Flag
        form={form}
        field="number_tracks"
        label="Number the tracks by play order"
        hint="For players that sort by track number."
      />
      <div className="field-grid">
        <Choice
          form={form}
          field="tag_version"
          label="Tag version"
          choices={{
            keep: 'As in the library',
            id3v1: 'ID3v1',
            'id3v2.3': 'ID3v2.3',
            'id3v2.4': 'ID3v2.4',
          }}
        />
        <Choice
          form={form}
          field="cover"
          label="Cover"
          choices={{ keep: 'As in the library', none: 'None', jpeg: 'Baseline JPEG' }}
        />
        {(form.profile.cover === 'jpeg' || form.problems.cover_size) && (
          <Amount
            form={form}
            field="cover_size"
            label="Cover size"
            hint="The longer side, in pixels."
          />
        )}
      </div>
    </>
  );
}

function Order({ form }: Props): ReactNode {
  return (
    <>
      <Choice
        form={form}
        field="play_order"
        label="Play order"
        hint="For copying, track numbers and each show's playlist."
        choices={{
          oldest: 'Oldest first',
          newest: 'Newest first',
          show: 'Show by show, oldest first',
          name: 'By file name',
        }}
      />
      <Flag
        form={form}
        field="keep_order"
        label="Keep each folder in play order"
        hint="For players that play in the order of copying. Files are moved into place, not copied again."
      />
    </>
  );
}

function Playlists({ form }: Props): ReactNode {
  const { playlist_folder: badFolder, playlist_base_path: badBase } = form.problems;
  return (
    <>
      <Choice
        form={form}
        field="playlist_format"
        label="Playlist format"
        hint="One for each show, for the queue and for each of your playlists."
        choices={{ none: 'No playlists', m3u: 'M3U', m3u8: 'M3U8' }}
      />
      {(form.profile.playlist_format !== 'none' || (badFolder ?? badBase)) && (
        <div className="field-grid">
          <Choice
            form={form}
            field="playlist_slash"
            label="Slash"
            choices={{ '/': 'Forward (/)', '\\': 'Backward (\\)' }}
          />
          <Choice
            form={form}
            field="playlist_line_end"
            label="Line end"
            choices={{ lf: 'LF', crlf: 'CRLF' }}
          />
          <Choice
            form={form}
            field="playlist_encoding"
            label="Encoding"
            choices={{
              'utf-8': 'UTF-8',
              'utf-8-bom': 'UTF-8 with BOM',
              'windows-1252': 'Windows-1252',
            }}
          />
          <Text
            form={form}
            field="playlist_folder"
            label="Playlist folder"
            placeholder="The top folder"
          />
          <Text
            form={form}
            field="playlist_base_path"
            label="Base path"
            placeholder="Relative paths"
            hint="Such as / or /sdcard."
          />
        </div>
      )}
    </>
  );
}

function General({ form }: Props): ReactNode {
  return (
    <>
      <Text form={form} field="name" label="Name" />
      <Text
        form={form}
        field="match_path_contains"
        label="Use for devices whose path contains"
        hint="Applies without asking. The label counts too, in any case."
      />
      <Parsed
        form={form}
        field="suggest_for_labels"
        notation={WORDS}
        label="Suggest for labels that contain"
        hint="Separated by commas. You are asked first."
      />
      <Parsed
        form={form}
        field="suggest_for_files"
        notation={WORDS}
        label="Suggest for devices that hold"
        hint="Files or folders in the top folder, such as .rockbox."
      />
    </>
  );
}

export interface ProfileSection {
  title: string;
  Fields: ComponentType<Props>;
  Preview?: ComponentType<Props>;
  /** Its fields that can be wrong, so that a problem is found from another tab. */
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
