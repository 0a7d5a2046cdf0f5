import { openDialog } from '../../../components/Dialog.tsx';
import { CatalogueDialog } from './CatalogueDialog.tsx';
import { FreesoundDialog } from './FreesoundDialog.tsx';

export async function addFromCatalogue(packId: string): Promise<void> {
  await openDialog((close) => <CatalogueDialog packId={packId} onAdded={() => close()} />);
}

export async function addFromFreesound(packId: string): Promise<void> {
  await openDialog((close) => <FreesoundDialog packId={packId} onAdded={() => close()} />);
}
