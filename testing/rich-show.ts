import { chimesMp3 } from '../electron/core/extras/demo/chimes.ts';
import { COVERS } from '../electron/core/extras/demo/covers.ts';
import { paint } from '../electron/core/extras/demo/paint.ts';
import { staticRoute, type FeedServer } from './feed-server.ts';
import { rss } from './feeds.ts';

export const TIDES_AUDIO = chimesMp3(1, 120);

const VTT = `WEBVTT

00:00.000 --> 00:04.000
<v Mira>The tide is out.

00:40.000 --> 00:44.000
<v Jonas>Meet me at the café. &lt;script&gt;window.ran = 1&lt;/script&gt;

01:30.000 --> 01:34.000
東京の港は広い。
`;

/** A show that uses every `podcast:` tag meant for listeners. "Tides" lasts two minutes. */
export function publishRichShow({ route, publish }: FeedServer, moreItems = '') {
  const file = (path: string, content: string | Buffer, type?: string) =>
    route(path, staticRoute(content, type));
  const audio = (path: string, content: Buffer) =>
    `<enclosure url="${file(path, content, 'audio/mpeg')}" type="audio/mpeg"/>`;
  const picture = paint(COVERS.sea);
  const chapters = [
    { startTime: 0, title: 'Low water' },
    {
      startTime: 30,
      title: 'The pier',
      img: file('/pier.png', picture),
      url: 'https://example.org/pier',
    },
    { startTime: 50, title: 'Unlisted', toc: false },
    { startTime: 80, title: '<b>High</b> water', url: 'javascript:window.ran=1' },
  ];
  const friend = publish({ title: 'Friendly Show', slug: 'friend', episodes: [{ title: 'Hi' }] });
  return file(
    '/rich.xml',
    rss(`<title>Harbour</title><language>en</language>
    <podcast:person img="${file('/mira.png', picture)}" href="https://example.org/mira">Mira</podcast:person>
    <podcast:person role="Editor">Mira</podcast:person>
    <podcast:funding url="https://example.org/give">Buy us a rope</podcast:funding>
    <podcast:funding url="javascript:window.ran=1">Bad</podcast:funding>
    <podcast:license url="https://example.org/licence">cc-by-4.0</podcast:license>
    <podcast:trailer url="${file('/trailer.mp3', chimesMp3(3, 30))}" pubdate="Thu, 01 Jan 2026 08:00:00 GMT">Coming up</podcast:trailer>
    <podcast:podroll><podcast:remoteItem feedGuid="a" feedUrl="${friend}" title="A friend"/></podcast:podroll>
    <podcast:publisher><podcast:remoteItem feedGuid="b" medium="publisher" title="Quay Media"/></podcast:publisher>
    <podcast:liveItem status="live" start="2026-05-01T10:00:00Z"><title>Regatta</title>${audio('/live.mp3', chimesMp3(4, 60))}
      <podcast:chat server="irc.example.org" protocol="irc" space="#harbour"/></podcast:liveItem>
    <podcast:liveItem status="ended" start="2026-04-01T10:00:00Z"><title>Over</title></podcast:liveItem>
    <item><title>Tides</title><guid>tides</guid><itunes:duration>120</itunes:duration>${audio('/tides.mp3', TIDES_AUDIO)}
      <description><![CDATA[<p>The pier at 1:05, tea at 9:30.</p><img src="${file('/map.png', picture)}" alt="Map">
        <img src="${file('/pixel.png', picture)}" width="1"><script>window.ran=1</script><iframe src="${file('/frame', '')}"></iframe>]]></description>
      <podcast:season name="North">2</podcast:season><podcast:episode display="Ch. 3">3</podcast:episode>
      <podcast:chapters url="${file('/chapters.json', JSON.stringify({ chapters }))}" type="application/json+chapters"/>
      <podcast:transcript url="${file('/en.srt', '1\n00:00:01,000 --> 00:00:02,000\nSpare words.')}" type="application/x-subrip"/>
      <podcast:transcript url="${file('/en.vtt', VTT)}" type="text/vtt"/>
      <podcast:transcript url="${file('/de.txt', 'Es ist Ebbe.')}" type="text/plain" language="de"/>
      <podcast:soundbite startTime="10" duration="1">Best bit</podcast:soundbite>
      <podcast:location geo="geo:53.82,-3.06">North pier</podcast:location>
      <podcast:socialInteract protocol="activitypub" uri="https://social.example.org/1"/></item>
    <item><title>Ropes</title><guid>ropes</guid>${audio('/ropes.mp3', chimesMp3(2, 60))}</item>${moreItems}`),
  );
}
