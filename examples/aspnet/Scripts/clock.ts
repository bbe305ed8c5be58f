interface Time {
  now: string;
}

export async function serverTime(): Promise<string> {
  const response = await fetch('api/time');
  const time = (await response.json()) as Time;
  return `It is ${new Date(time.now).toLocaleTimeString()}`;
}
