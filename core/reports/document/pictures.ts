// Lays out a document's diagrams, or says why one cannot be drawn.
import type { Diagram, DiagramLayout } from '../../analysis/diagram/diagram.ts';
import { InputError } from '../../text/diagnostic.ts';
import type { Language } from '../../text/localized.ts';

/** A diagram that is too large costs only itself, and not the document around it. */
export async function layoutOrReason(diagram: Diagram, language: Language): Promise<DiagramLayout | string> {
  const { layOut } = await import('../../analysis/diagram/layout.ts');
  try {
    return await layOut(diagram);
  } catch (error) {
    if (error instanceof InputError) return error.localized[language];
    throw error;
  }
}
