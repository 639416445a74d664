/* The MFP's serial port, a character at a time. The line is taken to be clean, so parity and framing errors
   never arise. Left out: breaks, and the search for a sync character. */
#ifndef MFP_USART_H
#define MFP_USART_H

#include <stdbool.h>

#include "base/cycles.h"

typedef enum { USART_SCR, USART_UCR, USART_RSR, USART_TSR, USART_UDR } UsartRegister;

enum { USART_RSR_ENABLE = 0x01, USART_RSR_OVERRUN = 0x40, USART_RSR_FULL = 0x80 };
enum {
    USART_TSR_ENABLE = 0x01,
    USART_TSR_LOOPBACK = 0x06,
    USART_TSR_END = 0x10,
    USART_TSR_TURNAROUND = 0x20,
    USART_TSR_UNDERRUN = 0x40,
    USART_TSR_EMPTY = 0x80,
};

/* In the order of their interrupt channels. */
enum { USART_TRANSMIT_ERROR = 1, USART_TRANSMIT_EMPTY = 2, USART_RECEIVE_ERROR = 4, USART_RECEIVE_FULL = 8 };

typedef struct {
    Cycles due;              /* when the character being sent ends */
    Cycles character_cycles; /* 0 with no clock */
    uint8_t sync_character, control, receiver_status, transmitter_status;
    uint8_t received, to_send, shifter;
    bool shifting;
    bool overrun; /* shows once the character before it has been read */

    /* Outputs, which their reader clears. */
    uint8_t requests;
    bool has_sent;
    uint8_t sent;
} Usart;

void usart_reset(Usart *usart);
uint8_t usart_read(Usart *usart, UsartRegister reg);
void usart_write(Usart *usart, UsartRegister reg, uint8_t value, Cycles now);
/* The edges of its clock, rising and falling, that one character takes in the present format. */
unsigned usart_character_edges(const Usart *usart);
void usart_set_character_cycles(Usart *usart, Cycles cycles, Cycles now);
/* To be called at `due`. */
void usart_finish_character(Usart *usart);
/* Whether a character from outside would be taken in, and not overrun the last. */
bool usart_can_receive(const Usart *usart);
void usart_receive(Usart *usart, uint8_t character);

#endif
