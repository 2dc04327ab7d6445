import { expect, test } from '@jest/globals';
import { describeWith } from '@chat/rig';
import { soak } from '../soak/src/soak.js';

describeWith(['ngircd'], 'a short soak run', () => {
  test('misses no accepted message and keeps the order, through each kind of fault', async () => {
    const result = await soak({ seed: 1, messages: 2_000, faults: 7 });
    expect(result).toMatchObject({ accepted: 2_000, missing: [], outOfOrder: [] });
    expect(Object.keys(result.faults)).toHaveLength(7);
  }, 180_000);
});
