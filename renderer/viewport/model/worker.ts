/** The thread that works out what a view draws. */
import { serve } from '../thread.ts';
import { WishReceiver } from './mirror.ts';
import { createModeller } from './modeller.ts';
import type { ModelThread } from './protocol.ts';

const [modeller, receiver] = [createModeller(), new WishReceiver()];

serve<ModelThread>({
  ...modeller,
  store: (piece) => receiver.store(piece),
  update: (order) => modeller.update(receiver.changesIn(order)),
});
