'use client';
import { useEffect, useState } from 'react';
import { report } from '../src/checks.js';
import { WEB } from '../src/web.js';

export default function Page() {
  const [text, setText] = useState('');
  useEffect(() => void report(WEB).then(setText), []);
  return text && <output>{text}</output>;
}
