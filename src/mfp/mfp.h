/* The MC68901 multi-function peripheral: eight pins, sixteen interrupt channels, four timers and a USART. The
   USART's clock is Timer D's output, as on every ST. Left out: the daisy chain and the DMA request pins. */
#ifndef MFP_MFP_H
#define MFP_MFP_H

#include "mfp/timer.h"
#include "mfp/usart.h"

typedef enum {
    MFP_GPIP,
    MFP_AER,
    MFP_DDR,
    MFP_IERA,
    MFP_IERB,
    MFP_IPRA,
    MFP_IPRB,
    MFP_ISRA,
    MFP_ISRB,
    MFP_IMRA,
    MFP_IMRB,
    MFP_VR,
    MFP_TACR,
    MFP_TBCR,
    MFP_TCDCR,
    MFP_TADR,
    MFP_TBDR,
    MFP_TCDR,
    MFP_TDDR,
    MFP_SCR,
    MFP_UCR,
    MFP_RSR,
    MFP_TSR,
    MFP_UDR,
    MFP_REGISTER_COUNT
} MfpRegister;

typedef enum { MFP_TIMER_A, MFP_TIMER_B, MFP_TIMER_C, MFP_TIMER_D, MFP_TIMER_COUNT } MfpTimerName;

enum { MFP_NO_VECTOR = -1 };

typedef struct {
    MfpTimer timers[MFP_TIMER_COUNT];
    Usart usart;
    /* A bit to each channel; the A registers are the high bytes. */
    uint16_t enabled, pending, in_service, unmasked;
    uint8_t vector;
    uint8_t pins, output_latch, active_edge, direction;
    bool timer_pins[2]; /* TAI and TBI */
} Mfp;

/* The rest must be zero. */
void mfp_power_on(Mfp *mfp, uint8_t pins);
void mfp_reset(Mfp *mfp, Cycles now);

/* When the chip must next be run, because IRQ may move or a character ends. Other time-outs are made up for
   when somebody looks. */
Cycles mfp_next_event(const Mfp *mfp);
void mfp_run_until(Mfp *mfp, Cycles now);

uint8_t mfp_read(Mfp *mfp, unsigned reg, Cycles now);
uint8_t mfp_peek(const Mfp *mfp, unsigned reg, Cycles now);
void mfp_write(Mfp *mfp, unsigned reg, uint8_t value, Cycles now);

void mfp_set_pin(Mfp *mfp, unsigned pin, bool high);
/* For timers A and B. */
void mfp_set_timer_pin(Mfp *mfp, MfpTimerName name, bool high, Cycles now);
bool mfp_timer_pin_matters(const Mfp *mfp, MfpTimerName name, bool high);
/* A whole character has come in on the serial line. */
void mfp_receive(Mfp *mfp, uint8_t character);

/* Whether some channel is pending, unmasked, and above all that are in service. */
static inline bool mfp_irq(const Mfp *mfp)
{
    return (mfp->pending & mfp->unmasked & ~mfp->in_service) > mfp->in_service;
}

/* The vector, or MFP_NO_VECTOR. */
int mfp_acknowledge(Mfp *mfp, Cycles now);

#endif
