import { UnsafeTag, type Frame } from './frame.ts';

/** The ids of version 2.2 and their successors, with those that iTunes added. */
const IDS = new Map(
  `BUF:RBUF CNT:PCNT COM:COMM CRA:AENC EQU:EQUA ETC:ETCO GEO:GEOB IPL:IPLS MCI:MCDI MLL:MLLT
   PIC:APIC POP:POPM REV:RVRB RVA:RVAD SLT:SYLT STC:SYTC TAL:TALB TBP:TBPM TCM:TCOM TCO:TCON
   TCR:TCOP TDA:TDAT TDY:TDLY TEN:TENC TFT:TFLT TIM:TIME TKE:TKEY TLA:TLAN TLE:TLEN TMT:TMED
   TOA:TOPE TOF:TOFN TOL:TOLY TOR:TORY TOT:TOAL TP1:TPE1 TP2:TPE2 TP3:TPE3 TP4:TPE4 TPA:TPOS
   TPB:TPUB TRC:TSRC TRD:TRDA TRK:TRCK TSI:TSIZ TSS:TSSE TT1:TIT1 TT2:TIT2 TT3:TIT3 TXT:TEXT
   TXX:TXXX TYE:TYER UFI:UFID ULT:USLT WAF:WOAF WAR:WOAR WAS:WOAS WCM:WCOM WCP:WCOP WPB:WPUB
   WXX:WXXX GP1:GRP1 MVI:MVIN MVN:MVNM PCS:PCST TCP:TCMP TCT:TCAT TDR:TDRL TDS:TDES TID:TGID
   TKW:TKWD TS2:TSO2 TSA:TSOA TSC:TSOC TSP:TSOP TST:TSOT WFD:WFED`
    .split(/\s+/)
    .map((pair) => pair.split(':') as [string, string]),
);

export function fromVersion2({ id: oldId, body }: Frame): Frame {
  const id = IDS.get(oldId);
  if (id === undefined) throw new UnsafeTag(`its ${oldId} frame has no counterpart in ID3v2.3`);
  return { id, flags: 0, body: id === 'APIC' ? withMediaType(body) : body };
}

/** A picture's format was three letters. */
function withMediaType(body: Buffer): Buffer {
  const format = body.toString('latin1', 1, 4).toLowerCase();
  const type = format === '-->' ? format : `image/${format.replace('jpg', 'jpeg')}`;
  return Buffer.concat([body.subarray(0, 1), Buffer.from(`${type}\0`, 'latin1'), body.subarray(4)]);
}
