// Plays notes. The browser has no MIDI instruments, so each family of eight gets a simple wave.

import type { Note } from "../engine/protocol.ts";

/** Pianos, bells, organs, guitars, basses, strings, ensembles, brass, reeds, pipes, leads, and the rest. */
const WAVES: OscillatorType[] = ["triangle", "sine", "square", "triangle", "triangle", "sawtooth", "sawtooth", "sawtooth", "square", "sine", "square"];

const MAX_AT_ONCE = 24;
const LOUDEST = 0.15;
const CONCERT_A = { pitch: 69, hertz: 440 };

let audio: AudioContext | undefined;
const sounding = new Set<OscillatorNode>();

export function play({ pitch, milliseconds, instrument, volume }: Note) {
  if (sounding.size >= MAX_AT_ONCE) return;
  audio ??= new AudioContext();
  const [start, end] = [audio.currentTime, audio.currentTime + milliseconds / 1000];
  const frequency = CONCERT_A.hertz * 2 ** ((pitch - CONCERT_A.pitch) / 12);
  const wave = new OscillatorNode(audio, { type: WAVES[instrument >> 3] ?? "triangle", frequency });
  const loudness = new GainNode(audio, { gain: 0 });
  // A sudden start or end would click.
  loudness.gain.setTargetAtTime((LOUDEST * volume) / 127, start, 0.004).setTargetAtTime(0, end, 0.015);
  wave.connect(loudness).connect(audio.destination);
  wave.onended = () => sounding.delete(wave);
  sounding.add(wave);
  wave.start();
  wave.stop(end + 0.1);
}

export function silence() {
  for (const wave of sounding) wave.stop();
}
