import { ActionIcon, Button } from '@mantine/core'
import { useLocalStorage } from '@mantine/hooks'
import { IconVolume, IconVolumeOff } from '@tabler/icons-react'
import { useEffect, useState } from 'react'
import { isAudible, PRIORITIES, type Priority } from '../../rules/alarm.ts'
import { useLive } from '../live/store.ts'

const REPEAT_MS = 4000
const BEEP_S = 0.18

/** The graver the alarm, the more beeps and the higher, so that it can be told without looking. */
const TUNES_HZ: Record<Priority, number[]> = { critical: [988, 988, 988, 988], high: [784, 784, 784], medium: [587, 587], low: [440] }

function play(speaker: AudioContext, priority: Priority): void {
  for (const [index, frequency] of TUNES_HZ[priority].entries()) {
    const at = speaker.currentTime + index * BEEP_S * 1.5
    const tone = new OscillatorNode(speaker, { type: 'triangle', frequency })
    const volume = new GainNode(speaker, { gain: 0.5 })
    volume.gain.setTargetAtTime(0, at + BEEP_S * 0.7, BEEP_S / 15)
    tone.connect(volume).connect(speaker.destination)
    tone.start(at)
    tone.stop(at + BEEP_S)
  }
}

/** A speaker while sound is on. After a reload, a browser keeps it `blocked` until somebody touches the page. */
function useSpeaker(on: boolean): { speaker?: AudioContext; blocked?: boolean } {
  const [state, setState] = useState({})
  useEffect(() => {
    if (!on) return
    const speaker = new AudioContext()
    const listening = new AbortController()
    const report = (): void => setState(speaker.state === 'running' ? { speaker } : { blocked: true })
    speaker.addEventListener('statechange', report, listening)
    for (const gesture of ['click', 'keydown']) document.addEventListener(gesture, () => void speaker.resume(), listening)
    report()
    return () => {
      listening.abort()
      void speaker.close()
      setState({})
    }
  }, [on])
  return state
}

/** The switch for this device's alarm sound, and the sound. Mount it once. */
export function AlarmSound() {
  const [on, setOn] = useLocalStorage({ key: 'hullwatch-sound', defaultValue: false })
  const { speaker, blocked } = useSpeaker(on)
  const audible = useLive('alarms').filter(isAudible)
  const gravest = PRIORITIES.find((priority) => audible.some((alarm) => alarm.priority === priority))
  useEffect(() => {
    if (!speaker || !gravest) return
    play(speaker, gravest)
    const timer = setInterval(() => play(speaker, gravest), REPEAT_MS)
    return () => clearInterval(timer)
  }, [speaker, gravest])
  // One beep on switching on proves that the speaker works.
  useEffect(() => speaker && play(speaker, 'low'), [speaker])

  if (blocked) {
    return (
      <Button variant="default" size="compact-sm" leftSection={<IconVolumeOff size={18} aria-hidden />}>
        Allow sound
      </Button>
    )
  }
  const Shape = on ? IconVolume : IconVolumeOff
  return (
    <ActionIcon
      variant="default"
      size="lg"
      aria-label="Alarm sound"
      title={`Alarm sound is ${on ? 'on' : 'off'}`}
      aria-pressed={on}
      onClick={() => setOn(!on)}
    >
      <Shape size={20} aria-hidden />
    </ActionIcon>
  )
}
